package dev.holdfast.payouts;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.holdfast.adapters.Wiring;
import dev.holdfast.adapters.http.Request;
import dev.holdfast.adapters.http.Response;
import dev.holdfast.adapters.http.Routes;
import dev.holdfast.adapters.json.Json;
import dev.holdfast.adapters.views.ReviewIds;
import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.journal.Idempotency;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.port.store.IdempotencyKeys;
import dev.holdfast.core.port.store.Keys;
import java.util.List;
import java.util.stream.Stream;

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
        if (Stream.of(Finding.Kind.values())
                .anyMatch(kind -> !kind.isDismissible() && findingId.startsWith(Finding.idOf(kind, ""))))
            throw Refusal.conflict(
                    "not_dismissible", "This stays until an audit finds the money or the poller reads the transaction");

        Keys keys = wiring.storage().keys();
        Idempotency idempotency = request.command().idempotency();
        if (idempotency != null) {
            idempotency.requireSameRequestAs(keys.idempotency()
                    .claim(idempotency.key(), new IdempotencyKeys.Use(idempotency.digest(), List.of(), null))
                    .digest());
        }
        boolean possible = !findingId.isEmpty() && findingId.getBytes(UTF_8).length <= LONGEST_ID_BYTES;
        if (!possible
                || !keys.findings()
                        .dismiss(
                                findingId,
                                request.actor(),
                                reason,
                                wiring.clock().instant())) throw Refusal.notFound("finding");
        return Response.data(Json.object().put("id", id).put("dismissed", true));
    }
}
