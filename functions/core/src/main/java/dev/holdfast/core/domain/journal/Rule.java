package dev.holdfast.core.domain.journal;

import java.time.Instant;

/** Decides from the current state, or throws a refusal. It runs again after every lost race, so it calls no port. */
@FunctionalInterface
public interface Rule<S, F> {
    Decision<F> decide(S state, Instant now);
}
