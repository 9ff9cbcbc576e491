package dev.holdfast.evm;

import java.time.Duration;
import java.time.InstantSource;

/**
 * How long a chain may keep its caller waiting.
 *
 * @param requestTimeout for one HTTP exchange, body included
 * @param callTimeout for one method of a chain, over all of its nodes, retries and pauses
 */
public record RpcTimeouts(InstantSource clock, Pause pause, Duration requestTimeout, Duration callTimeout) {
    public static final RpcTimeouts REAL = new RpcTimeouts(
            InstantSource.system(),
            time -> Thread.sleep(time.toMillis()),
            Duration.ofSeconds(6),
            Duration.ofSeconds(20));

    /** Lets time pass on the clock. */
    @FunctionalInterface
    public interface Pause {
        void sleep(Duration time) throws InterruptedException;
    }
}
