package dev.holdfast.simulator;

import java.util.function.BooleanSupplier;

/**
 * One thing that somebody may do.
 *
 * @param attempt false if there was no occasion for it
 */
record Move(int weight, BooleanSupplier attempt) {
    static Move always(int weight, Runnable action) {
        return new Move(weight, () -> {
            action.run();
            return true;
        });
    }
}
