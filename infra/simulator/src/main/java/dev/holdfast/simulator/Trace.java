package dev.holdfast.simulator;

import java.util.function.Supplier;

/** Hears what happens in a history. A line is only put together if somebody reads it. */
@FunctionalInterface
interface Trace {
    void note(Supplier<String> line);
}
