/** Append-only histories, and the decisions that they record. */
@NullMarked
package dev.holdfast.core.domain.journal;

import org.jspecify.annotations.NullMarked;
