package dev.holdfast.core.domain.order;

import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.money.Money;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A final transfer to a payment, with the evidence on which it was booked.
 *
 * @param feeOnTop what the payer sent straight to the provider along with it
 * @param pinned true if its id was pinned before it was booked; null for a report, and before ids were pinned
 */
public record Arrival(
        Transfer transfer,
        String blockHash,
        Instant minedAt,
        long confirmations,
        Safety safety,
        @Nullable Money feeOnTop,
        @Nullable Boolean pinned) {
    public Arrival(
            Transfer transfer,
            String blockHash,
            Instant minedAt,
            long confirmations,
            Safety safety,
            @Nullable Money feeOnTop) {
        this(transfer, blockHash, minedAt, confirmations, safety, feeOnTop, null);
    }

    /** Whether it is a log that may also have been booked under another index. */
    public boolean isUnpinned() {
        return pinned == null && !transfer.id().isReported();
    }
}
