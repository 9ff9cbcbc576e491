package dev.holdfast.evm;

/** A node's unpublished cap, found by trial: halved on a refusal, and raised by half after a run of successes. */
final class AdaptiveLimit {
    private static final int SUCCESSES_BEFORE_GROWTH = 8;

    private final int ceiling;
    private int current;
    private int lastAccepted;
    private int successes;

    AdaptiveLimit(int ceiling) {
        this.ceiling = ceiling;
        this.current = ceiling;
    }

    synchronized int get() {
        return current;
    }

    /** Only a request that used the whole limit says anything about raising it. */
    synchronized void accepted(int size) {
        if (size < current) return;
        lastAccepted = size;
        if (++successes >= SUCCESSES_BEFORE_GROWTH) set(Math.min(ceiling, current + Math.max(1, current / 2)));
    }

    /** Returns the next size to try. A failed attempt to grow goes back to what worked, not below it. */
    synchronized int refused(int size) {
        set(Math.max(Math.max(1, size / 2), lastAccepted < size ? lastAccepted : 0));
        return current;
    }

    synchronized void set(int limit) {
        current = limit;
        successes = 0;
    }
}
