package dev.holdfast.core.domain.order;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The record of an older system that a payment or a payout was imported from.
 *
 * @param digest of the record and those joined to it, by which a later import sees whether anything changed
 * @param provider as answers name it. Only SHKeeper's rail lives on, so the payment's own may be another
 * @param transactionHash as it was recorded, even if it is none
 * @param externalId what SHKeeper knows the payment by
 * @param metadata each value as JSON text
 * @param doubt why it is not believed. Until a corrected record lifts this, no money leaves
 */
public record Origin(
        String digest,
        String provider,
        BigDecimal amount,
        String currency,
        Instant createdAt,
        Instant updatedAt,
        @Nullable String transactionHash,
        @Nullable String sender,
        @Nullable String receiver,
        @Nullable String providerPaymentId,
        @Nullable String externalId,
        @Nullable String notes,
        Map<String, String> metadata,
        @Nullable String doubt) {

    public Origin judged(String newDigest, @Nullable String newDoubt) {
        return new Origin(
                newDigest,
                provider,
                amount,
                currency,
                createdAt,
                updatedAt,
                transactionHash,
                sender,
                receiver,
                providerPaymentId,
                externalId,
                notes,
                metadata,
                newDoubt);
    }
}
