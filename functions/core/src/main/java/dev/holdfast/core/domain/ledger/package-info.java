/** Double-entry bookkeeping. Each payment has its own set of accounts per asset. */
@NullMarked
package dev.holdfast.core.domain.ledger;

import org.jspecify.annotations.NullMarked;
