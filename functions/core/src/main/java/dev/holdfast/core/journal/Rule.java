package dev.holdfast.core.journal;

import java.time.Instant;

/** Decides from the current state, or throws a refusal. It runs again after every lost race. */
@FunctionalInterface
public interface Rule<S, F> {
    Decision<F> decide(S state, Instant now);
}
