package dev.holdfast.core.port.provider;

import dev.holdfast.core.domain.chain.TxHash;

/** What a provider says about a payout. */
public sealed interface PayoutStatus {
    record Pending() implements PayoutStatus {}

    /** It has no record, which does not prove that nothing was sent. */
    record Absent() implements PayoutStatus {}

    /** {@code confirmed} means that the provider has seen the transaction succeed. */
    record Sent(TxHash txHash, boolean confirmed) implements PayoutStatus {}

    /** A failure can be reported after the money has left. */
    record Troubled(String reason) implements PayoutStatus {}
}
