package dev.holdfast.bench.speed;

import java.util.ArrayList;
import java.util.List;

/** Durations of one kind of operation, in milliseconds. */
final class Timings {
    private final List<Double> millis = new ArrayList<>();

    static double of(Runnable operation) {
        long start = System.nanoTime();
        operation.run();
        return (System.nanoTime() - start) / 1e6;
    }

    void time(Runnable operation) {
        add(of(operation));
    }

    void add(double value) {
        millis.add(value);
    }

    void clear() {
        millis.clear();
    }

    double median() {
        return percentile(50);
    }

    /** By nearest rank. */
    double percentile(int percent) {
        return millis.stream().sorted().toList().get((millis.size() * percent + 99) / 100 - 1);
    }
}
