package dev.holdfast.simulator;

import dev.holdfast.simulator.model.Violation;

/** A broken promise. {@link Simulation#replay} breaks it again from the seed alone. */
public record Failure(long seed, Violation.Kind kind, String detail) {
    @Override
    public String toString() {
        return "Seed " + seed + " fails with " + kind + ": " + detail;
    }
}
