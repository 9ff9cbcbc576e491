package dev.holdfast.fanout.outbound;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.api.events.Event;
import dev.holdfast.api.json.Json;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One event on its way to the marketplace.
 *
 * @param body the exact text that every attempt sends
 * @param dueAt null once it is delivered or given up
 * @param attempts the latest ones, of {@code attemptCount} in all
 */
record Delivery(
        String id,
        String type,
        String body,
        Instant queuedAt,
        State state,
        @Nullable Instant dueAt,
        int attemptCount,
        List<Attempt> attempts) {
    private static final Duration RETRY_PERIOD = Duration.ofDays(3);
    private static final int ATTEMPTS_KEPT = 20;

    /** The last pause repeats. */
    private static final List<Duration> PAUSES = List.of(
            Duration.ofMinutes(1),
            Duration.ofMinutes(5),
            Duration.ofMinutes(15),
            Duration.ofHours(1),
            Duration.ofHours(2),
            Duration.ofHours(4),
            Duration.ofHours(8));

    enum State {
        PENDING,
        DELIVERED,
        FAILED
    }

    static Delivery of(Event event, Instant now) {
        ObjectNode body = Json.object()
                .put("id", event.id())
                .put("type", event.notice().name())
                .put("timestamp", Json.time(event.at()))
                .put("stream", event.stream())
                .put("version", event.version())
                .set("data", event.notice().data());
        return new Delivery(event.id(), event.notice().name(), Json.text(body), now, State.PENDING, now, 0, List.of());
    }

    boolean isDue(Instant now) {
        return dueAt != null && !dueAt.isAfter(now);
    }

    /** An operator's failed attempt leaves the schedule as it was, and nothing undoes a delivery. */
    Delivery after(Attempt attempt) {
        if (attempt.succeeded()) return with(attempt, State.DELIVERED, null);
        if (state != State.PENDING || attempt.redelivery() != null) return with(attempt, state, dueAt);
        Instant lastChance = queuedAt.plus(RETRY_PERIOD);
        if (!attempt.at().isBefore(lastChance)) return with(attempt, State.FAILED, null);
        Instant next = attempt.at().plus(PAUSES.get(Math.min(attemptCount, PAUSES.size() - 1)));
        return with(attempt, State.PENDING, next.isBefore(lastChance) ? next : lastChance);
    }

    boolean wasRedeliveredUnder(String idempotencyKey) {
        return attempts.stream()
                .map(Attempt::redelivery)
                .anyMatch(redelivery -> redelivery != null && idempotencyKey.equals(redelivery.idempotencyKey()));
    }

    private Delivery with(Attempt attempt, State newState, @Nullable Instant newDueAt) {
        List<Attempt> latest = Stream.concat(attempts.stream(), Stream.of(attempt))
                .skip(Math.max(0, attempts.size() + 1 - ATTEMPTS_KEPT))
                .toList();
        return new Delivery(id, type, body, queuedAt, newState, newDueAt, attemptCount + 1, latest);
    }
}
