package dev.holdfast.store.views;

import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Spreads out writers that have collided. No result depends on how long it waits. */
final class Backoff {
    private static final long STEP_MILLIS = 5;
    private static final long LONGEST_MILLIS = 100;

    private Backoff() {}

    static void after(int attempt) {
        long longest = Math.min(LONGEST_MILLIS, STEP_MILLIS * attempt);
        LockSupport.parkNanos(ThreadLocalRandom.current().nextLong(TimeUnit.MILLISECONDS.toNanos(longest)));
    }
}
