package dev.holdfast.fanout.outbound;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.api.Lazy;
import dev.holdfast.api.events.Event;
import dev.holdfast.api.http.Request;
import dev.holdfast.api.http.Response;
import dev.holdfast.api.http.Routes;
import dev.holdfast.api.json.Fields;
import dev.holdfast.api.json.Json;
import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.journal.Idempotency;
import dev.holdfast.core.port.store.IdempotencyKeys;
import dev.holdfast.runtime.Wiring;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Admins read the delivery log, and have a webhook sent again. */
public record DeliveryRoutes(Wiring wiring, Lazy<Outbox> outbox) {
    private static final int DEFAULT_LIMIT = 50;
    private static final int MAX_LIMIT = 200;

    /** A filtered page looks at no more than this, so it can be short or empty and still have a next one. */
    private static final int MAX_EXAMINED = 2000;

    public static void add(Wiring wiring, Routes routes) {
        DeliveryRoutes log = new DeliveryRoutes(wiring, new Lazy<>(() -> new Outbox(wiring)));
        routes.admin("GET /webhooks/outbound", log::list);
        routes.admin("GET /webhooks/outbound/{id}", request -> Response.data(json(log.named(request))));
        routes.admin("POST /webhooks/outbound/{id}/redeliver", log::redeliver);
    }

    private Response list(Request request) {
        Fields query = request.query();
        Optional<Delivery.State> state = query.optionalChoice("state", List.of(Delivery.State.values()), Json::name);
        int limit = query.optionalCount("limit", 1, MAX_LIMIT).orElse(DEFAULT_LIMIT);
        Optional<String> cursor = query.optionalId("cursor");
        if (cursor.isPresent() && Event.timeOf(cursor.get()).isEmpty()) {
            throw Refusal.badInput("invalid_field", "cursor", "cursor must be the nextCursor of an earlier page");
        }
        int most = state.isPresent() ? MAX_EXAMINED : limit;
        List<Delivery> latest = deliveries().latest(cursor, wiring.clock().instant(), most + 1);
        List<Delivery> page = new ArrayList<>();
        int examined = 0;
        while (page.size() < limit && examined < Math.min(most, latest.size())) {
            Delivery delivery = latest.get(examined++);
            if (state.isEmpty() || state.get() == delivery.state()) page.add(delivery);
        }
        ObjectNode answer =
                Response.success().set("data", Json.array(page.stream().map(DeliveryRoutes::json)));
        return Response.json(
                200,
                answer.put(
                        "nextCursor",
                        examined < latest.size() ? latest.get(examined).id() : null));
    }

    private Response redeliver(Request request) {
        Idempotency idempotency = request.command().idempotency();
        Delivery delivery = named(request);
        if (idempotency != null) {
            IdempotencyKeys.Use use = new IdempotencyKeys.Use(idempotency.digest(), List.of(), null);
            IdempotencyKeys keys = wiring.storage().keys().idempotency();
            idempotency.requireSameRequestAs(keys.claim(idempotency.key(), use).digest());
            if (delivery.wasRedeliveredUnder(idempotency.key())) return Response.data(json(delivery));
        }
        Attempt.Redelivery by =
                new Attempt.Redelivery(request.actor().id(), idempotency == null ? null : idempotency.key());
        return Response.data(json(outbox.get().redeliver(delivery, by, wiring.log(request.context()))));
    }

    private Delivery named(Request request) {
        return deliveries().find(request.id()).orElseThrow(() -> Refusal.notFound("webhook"));
    }

    private Deliveries deliveries() {
        return new Deliveries(wiring.storage().viewsTable());
    }

    private static ObjectNode json(Delivery delivery) {
        ObjectNode json = Json.object()
                .put("id", delivery.id())
                .put("type", delivery.type())
                .put("state", Json.name(delivery.state()))
                .put("queuedAt", Json.time(delivery.queuedAt()))
                .put("nextAttemptAt", Json.time(Optional.ofNullable(delivery.dueAt())))
                .put("attemptCount", delivery.attemptCount());
        json.set("attempts", Json.array(delivery.attempts().stream().map(DeliveryRoutes::json)));
        return json.set("payload", Json.verbatim(delivery.body()));
    }

    private static ObjectNode json(Attempt attempt) {
        Attempt.Redelivery redelivery = attempt.redelivery();
        return Json.object()
                .put("at", Json.time(attempt.at()))
                .put("status", attempt.status())
                .put("error", attempt.error())
                .put("redeliveredBy", redelivery == null ? null : redelivery.by());
    }
}
