package dev.holdfast.records;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.api.json.Json;
import dev.holdfast.store.inbox.DeliveryResult;

/** What became of a provider's webhook, for admins. */
final class DeliveryJson {
    private DeliveryJson() {}

    static ObjectNode of(DeliveryResult result) {
        return Json.object()
                .put("id", result.id())
                .put("provider", result.provider().id())
                .put("deliveryId", result.providersId())
                .put("retryCount", result.retryCount())
                .put("event", result.event())
                .put("providerPaymentId", result.subject())
                .put("paymentId", result.matchedId())
                .put("payloadHash", result.payloadHash())
                .put("outcome", Json.name(result.outcome()))
                .put("detail", result.detail())
                .put("attempts", result.attempts())
                .put("receivedAt", Json.time(result.receivedAt()))
                .put("handledAt", Json.time(result.handledAt()));
    }
}
