/** Reads {@code mongoexport} output of an old {@code payments} collection and hands it to the core, order by order. */
@NullMarked
package dev.holdfast.importer;

import org.jspecify.annotations.NullMarked;
