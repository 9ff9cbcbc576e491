package dev.holdfast.importer.rules;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.ledger.Custody;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Offer;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.domain.order.Origin;
import dev.holdfast.core.domain.order.Plan;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One record of the old collection, in our terms. Its origin's doubt holds whatever was wrong with it on its own.
 *
 * @param kind null for a pay-in
 * @param payInId the pay-in that a payout names as its own
 * @param markUp what SHKeeper asks on top of an unpaid invoice's amount
 * @param txHash null unless the record has one that can be real
 * @param address where the money was to go
 * @param dispatched whether SHKeeper took a payout on
 */
public record OldRecord(
        String id,
        OrderId order,
        Plan.@Nullable Kind kind,
        @Nullable String payInId,
        String buyerId,
        Offer offer,
        Custody custody,
        Money amount,
        Money markUp,
        OldState state,
        @Nullable TxHash txHash,
        long confirmations,
        @Nullable Address address,
        boolean dispatched,
        String createdVia,
        boolean priceVerified,
        Dates dates,
        Origin origin) {

    /** Those that a record lacks are filled in from those that it has. */
    public record Dates(Instant processedAt, Instant completedAt, Instant expiresAt) {}

    public boolean isPayIn() {
        return kind == null;
    }

    public Optional<String> doubt() {
        return Optional.ofNullable(origin.doubt());
    }

    /** Whether a payout that is not recorded as sent could have been sent all the same. */
    boolean mayHavePaid() {
        return (state != OldState.FAILED && state != OldState.CANCELLED)
                || txHash != null
                || (dispatched && state == OldState.FAILED);
    }
}
