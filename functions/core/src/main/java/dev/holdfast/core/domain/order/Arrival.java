package dev.holdfast.core.domain.order;

import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.money.Money;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A final transfer to a payment, with the evidence on which it was booked.
 *
 * @param feeOnTop what the payer sent straight to the provider along with it
 */
public record Arrival(
        Transfer transfer,
        String blockHash,
        Instant minedAt,
        long confirmations,
        Safety safety,
        @Nullable Money feeOnTop) {}
