package dev.holdfast.adapters.inbox;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.adapters.dynamo.Table;
import dev.holdfast.adapters.json.Json;
import dev.holdfast.core.domain.order.Provider;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What became of a delivery.
 *
 * @param subject the provider's id, or ours, for what it is about
 * @param matchedId the payment or instruction that it turned out to be about
 * @param attempts repeats by the provider, retries and replays all count
 */
public record Handled(
        String id,
        Provider provider,
        @Nullable String providersId,
        int retryCount,
        String event,
        @Nullable String subject,
        String payloadHash,
        Instant receivedAt,
        Outcome outcome,
        @Nullable String matchedId,
        @Nullable String detail,
        int attempts,
        Instant handledAt) {
    /** See {@link #isWaiting} for those that are tried again. */
    public enum Outcome {
        PROCESSED,
        WAITING,
        UNPROVEN,
        UNMATCHED,
        IGNORED,
        TEST,
        FAILED
    }

    /** A provider sends an accepted callback only once, and for some payments it is the only sign of late money. */
    boolean isWaiting() {
        return switch (outcome) {
            case WAITING, UNPROVEN, UNMATCHED, FAILED -> true;
            case PROCESSED, IGNORED, TEST -> false;
        };
    }

    /** Sorts by arrival. */
    public String position() {
        return Table.Key.sortable(receivedAt) + "." + id;
    }

    public ObjectNode json() {
        return Json.object()
                .put("id", id)
                .put("provider", provider.id())
                .put("deliveryId", providersId)
                .put("retryCount", retryCount)
                .put("event", event)
                .put("providerPaymentId", subject)
                .put("paymentId", matchedId)
                .put("payloadHash", payloadHash)
                .put("outcome", Json.name(outcome))
                .put("detail", detail)
                .put("attempts", attempts)
                .put("receivedAt", Json.time(receivedAt))
                .put("handledAt", Json.time(handledAt));
    }
}
