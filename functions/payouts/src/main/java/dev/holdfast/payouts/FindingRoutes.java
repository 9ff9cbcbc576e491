package dev.holdfast.payouts;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.holdfast.api.http.Request;
import dev.holdfast.api.http.Response;
import dev.holdfast.api.http.Routes;
import dev.holdfast.api.json.Json;
import dev.holdfast.api.json.ReviewIds;
import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.journal.Idempotency;
import dev.holdfast.core.port.store.IdempotencyKeys;
import dev.holdfast.core.port.store.Keys;
import dev.holdfast.runtime.Wiring;
import java.util.List;

/** Takes a finding off the review queue, on record. */
record FindingRoutes(Wiring wiring) {
    /** DynamoDB's limit for a sort key, so no finding has a longer id. */
    private static final int LONGEST_ID_BYTES = 1024;

    static void add(Wiring wiring, Routes routes) {
        routes.admin("POST /review/{id}/dismiss", new FindingRoutes(wiring)::dismiss);
    }

    private Response dismiss(Request request) {
        String id = request.path().text("id");
        String reason = request.body().text("reason");
        if (ReviewIds.isReviewItem(id))
            throw Refusal.conflict("not_dismissible", "This leaves the queue once its payment has been dealt with");
        String findingId = ReviewIds.findingId(id);

        Keys keys = wiring.storage().keys();
        Idempotency idempotency = request.command().idempotency();
        if (idempotency != null) {
            idempotency.requireSameRequestAs(keys.idempotency()
                    .claim(idempotency.key(), new IdempotencyKeys.Use(idempotency.digest(), List.of(), null))
                    .digest());
        }
        if (findingId.isEmpty() || findingId.getBytes(UTF_8).length > LONGEST_ID_BYTES)
            throw Refusal.notFound("finding");
        wiring.holdfast().reviews().dismiss(request.actor(), findingId, reason);
        return Response.data(Json.object().put("id", id).put("dismissed", true));
    }
}
