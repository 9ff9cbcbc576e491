package dev.holdfast.fanout.outbound;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.adapters.Log;
import dev.holdfast.adapters.Wiring;
import dev.holdfast.adapters.events.Chronicle;
import dev.holdfast.adapters.events.Event;
import dev.holdfast.core.domain.Refusal;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** Sends each event at least once. One that is taken at the first attempt costs a single write. */
public final class Outbox {
    /** After this long, the rest of a journal's events are left to the schedule. */
    private static final Duration FIRST_ATTEMPTS = Duration.ofSeconds(10);

    private static final int MAX_RACES = 5;

    private final Wiring wiring;
    private final Deliveries deliveries;
    private final Optional<Endpoint> endpoint;

    public Outbox(Wiring wiring) {
        this.wiring = wiring;
        this.deliveries = new Deliveries(wiring.storage().viewsTable());
        this.endpoint = wiring.environment().optional("WEBHOOK_URL").map(url -> new Endpoint(wiring, url));
    }

    public void sendNew(String journal, Log log) {
        if (endpoint.isEmpty()) return;
        long place = deliveries.placeOf(journal);
        List<Event> events = Chronicle.read(wiring.storage(), journal).after(place);
        if (events.isEmpty()) return;

        Instant offUntil = deliveries.offUntil();
        Instant stopAt = now().plus(FIRST_ATTEMPTS);
        for (Event event : events) {
            if (event.at().isBefore(offUntil)) continue;
            deliveries.remindOf(deliveries.find(event.id()).orElseGet(() -> start(event, endpoint.get(), stopAt, log)));
        }
        deliveries.savePlace(journal, events.get(events.size() - 1).version());
    }

    /** Returns how many attempts were made. What it has no time for stays due. */
    public int retryDue(BooleanSupplier timeIsUp, Log log) {
        if (endpoint.isEmpty()) {
            // The relay queues nothing meanwhile, so no place moves. This keeps a later URL from being told old news.
            deliveries.saveOffUntil(now());
            return 0;
        }
        int attempted = 0;
        for (Deliveries.Due reminder : deliveries.dueBy(now())) {
            if (timeIsUp.getAsBoolean()) break;
            Optional<Delivery> delivery = deliveries.find(reminder.id());
            if (delivery.isPresent() && delivery.get().isDue(now())) {
                delivery = Optional.of(record(delivery.get(), endpoint.get().send(delivery.get()), log));
                attempted++;
            }
            // The next reminder exists before this one goes, so a crash between the two loses nothing.
            delivery.ifPresent(deliveries::remindOf);
            if (!delivery.map(Delivery::dueAt).equals(Optional.of(reminder.at()))) deliveries.dismiss(reminder);
        }
        return attempted;
    }

    /** One attempt now, whatever state the delivery is in. */
    Delivery redeliver(Delivery delivery, Attempt.Redelivery by, Log log) {
        Endpoint target = endpoint.orElseThrow(
                () -> Refusal.conflict("webhooks_off", "Webhooks are off: MarketplaceWebhookUrl is empty"));
        return record(delivery, target.send(delivery).askedFor(by), log);
    }

    private Delivery start(Event event, Endpoint target, Instant stopAt, Log log) {
        Delivery delivery = Delivery.of(event, now());
        if (now().isBefore(stopAt)) return record(delivery, target.send(delivery), log);
        deliveries.save(delivery);
        return delivery;
    }

    private Delivery record(Delivery known, Attempt attempt, Log log) {
        Delivery before = known;
        for (int race = 0; race < MAX_RACES; race++) {
            Delivery after = before.after(attempt);
            if (deliveries.save(after)) {
                if (!attempt.succeeded()) report(before, after, attempt, log);
                return after;
            }
            before = deliveries.find(known.id()).orElse(before);
        }
        throw Refusal.tryAgain("busy", "This webhook is being sent by others too; try again");
    }

    private static void report(Delivery before, Delivery after, Attempt attempt, Log log) {
        Map<String, Object> fields = Map.of(
                "eventId",
                after.id(),
                "type",
                after.type(),
                "outcome",
                requireNonNullElse(attempt.error(), "HTTP " + attempt.status()));
        log.metric("WebhookFailures", 1, fields);
        if (before.state() != after.state()) log.metric("WebhooksAbandoned", 1, fields);
    }

    private Instant now() {
        return wiring.clock().instant();
    }
}
