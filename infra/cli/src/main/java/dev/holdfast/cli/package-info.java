/** The commands behind {@code ./holdfast}, one class each. */
@NullMarked
package dev.holdfast.cli;

import org.jspecify.annotations.NullMarked;
