package dev.holdfast.core.domain.journal;

import org.jspecify.annotations.Nullable;

/**
 * Where a change comes from.
 *
 * @param source the route or schedule, for the audit trail
 */
public record Command(Actor actor, String source, @Nullable Idempotency idempotency) {
    public static Command system(String source) {
        return new Command(Actor.SYSTEM, source, null);
    }

    /** For a step whose own facts already make it safe to repeat, so that the key stays with the main step. */
    public Command withoutKey() {
        return new Command(actor, source, null);
    }
}
