/** Append-only histories, and the one path by which anything is written to them. */
@NullMarked
package dev.holdfast.core.journal;

import org.jspecify.annotations.NullMarked;
