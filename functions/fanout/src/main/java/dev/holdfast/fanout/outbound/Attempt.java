package dev.holdfast.fanout.outbound;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One request to the marketplace. The body of its answer is never read.
 *
 * @param status null if there was no answer, for the reason in {@code error}
 * @param redelivery null unless an operator asked for it
 */
record Attempt(
        Instant at,
        @Nullable Integer status,
        @Nullable String error,
        @Nullable Redelivery redelivery) {

    record Redelivery(String by, @Nullable String idempotencyKey) {}

    boolean succeeded() {
        return status != null && status / 100 == 2;
    }

    Attempt askedFor(Redelivery by) {
        return new Attempt(at, status, error, by);
    }
}
