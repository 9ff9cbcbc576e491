/** Reads each chain up to its final block and acts on what it finds. */
@NullMarked
package dev.holdfast.core.usecase.poller;

import org.jspecify.annotations.NullMarked;
