/** The one path by which anything is written to a journal. */
@NullMarked
package dev.holdfast.core.usecase.journal;

import org.jspecify.annotations.NullMarked;
