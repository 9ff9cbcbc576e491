/** Money out: instructions, from their creation to their proof on chain. */
@NullMarked
package dev.holdfast.core.usecase.payout;

import org.jspecify.annotations.NullMarked;
