/** Rules for money out: what may leave, who must agree, and when it has left. */
@NullMarked
package dev.holdfast.core.domain.payout;

import org.jspecify.annotations.NullMarked;
