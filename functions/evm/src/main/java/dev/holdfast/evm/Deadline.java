package dev.holdfast.evm;

import java.time.Duration;
import java.time.Instant;

/** The time left for one call to a chain. Running out of it, or an interrupt, ends the call whatever nodes remain. */
final class Deadline {
    /** The call must end now. */
    static final class Reached extends RuntimeException {
        private static final long serialVersionUID = 1L;

        private Reached(String reason) {
            super(reason, null, false, false);
        }
    }

    private final RpcTimeouts timeouts;
    private final Instant end;

    Deadline(RpcTimeouts timeouts) {
        this.timeouts = timeouts;
        this.end = now().plus(timeouts.callTimeout());
    }

    Instant now() {
        return timeouts.clock().instant();
    }

    Duration nextRequestTimeout() {
        if (Thread.currentThread().isInterrupted()) throw interrupted();
        Duration left = Duration.between(now(), end);
        if (left.toMillis() <= 0) throw new Reached("out of time");
        return left.compareTo(timeouts.requestTimeout()) < 0 ? left : timeouts.requestTimeout();
    }

    void pause(Duration time) {
        if (!now().plus(time).isBefore(end)) throw new Reached("out of time");
        try {
            timeouts.pause().sleep(time);
        } catch (InterruptedException e) {
            throw interrupted();
        }
    }

    /** Leaves the thread's flag set, for the caller to see. */
    static Reached interrupted() {
        Thread.currentThread().interrupt();
        return new Reached("interrupted");
    }
}
