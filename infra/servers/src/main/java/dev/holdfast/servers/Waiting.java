package dev.holdfast.servers;

import java.time.Duration;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Polls for what another process is about to do. */
final class Waiting {
    private static final long PAUSE_MILLIS = 5;

    private Waiting() {}

    /** The first value that {@code attempt} gives, or empty once {@code limit} has passed. */
    static <T> Optional<T> forValue(Duration limit, Supplier<Optional<T>> attempt) {
        long start = System.nanoTime();
        while (true) {
            Optional<T> value = attempt.get();
            if (value.isPresent() || System.nanoTime() - start > limit.toNanos()) return value;
            try {
                Thread.sleep(PAUSE_MILLIS);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new IllegalStateException("Interrupted while waiting for a server", e);
            }
        }
    }

    /** Whether {@code condition} came true within {@code limit}. */
    static boolean until(Duration limit, BooleanSupplier condition) {
        return forValue(limit, () -> condition.getAsBoolean() ? Optional.of(true) : Optional.empty())
                .isPresent();
    }
}
