package dev.holdfast.core.port.provider;

import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.money.Money;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a provider says about a payment.
 *
 * @param recognised whether it knows the payment under the identifiers that we stored
 * @param paid whether it claims payment in full; that only ever decides whether a person should look
 * @param details for display
 */
public record PayInStatus(boolean recognised, boolean paid, Map<String, String> details, List<Report> reports) {
    public static final PayInStatus UNKNOWN = new PayInStatus(false, false, Map.of(), List.of());

    public PayInStatus with(Stream<Report> others) {
        return new PayInStatus(recognised, paid, details, others.toList());
    }

    /**
     * A transaction that is said to pay.
     *
     * @param amount null where the provider's figure cannot be relied on
     * @param recordedAt when the provider first saw it, if it says
     */
    public record Report(
            TxHash txHash,
            @Nullable Money amount,
            Depth depth,
            @Nullable Instant recordedAt) {}

    /** How sure the provider is that the transaction will stay. */
    public enum Depth {
        UNMINED,
        /** At least one confirmation, and perhaps no more. */
        MINED,
        /** As many confirmations as the provider is set to demand. */
        DEEP
    }
}
