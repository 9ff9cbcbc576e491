/** The function that only reads. */
@NullMarked
package dev.holdfast.records;

import org.jspecify.annotations.NullMarked;
