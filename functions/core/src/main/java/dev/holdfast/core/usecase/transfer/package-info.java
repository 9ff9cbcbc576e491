/** What makes a transfer one and the same, whichever node shows it. */
@NullMarked
package dev.holdfast.core.usecase.transfer;

import org.jspecify.annotations.NullMarked;
