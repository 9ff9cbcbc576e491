package dev.holdfast.providers;

import java.time.Duration;

/**
 * How long a client keeps trying.
 *
 * @param timeout for one attempt, from connecting to the last byte
 * @param readAttempts how often a read is tried; a write is tried once
 * @param backOff the first pause between attempts, which then doubles
 * @param failuresToOpen how many failed attempts in a row open the circuit
 * @param openFor how long the circuit stays open before one call may test it
 */
public record RetrySettings(
        Duration timeout, int readAttempts, Duration backOff, int failuresToOpen, Duration openFor) {
    /** Three time-outs and their pauses fit well inside API Gateway's 30 seconds. */
    public static final RetrySettings DEFAULT =
            new RetrySettings(Duration.ofSeconds(5), 3, Duration.ofMillis(200), 5, Duration.ofSeconds(15));

    public RetrySettings withTimeout(Duration limit) {
        return new RetrySettings(limit, readAttempts, backOff, failuresToOpen, openFor);
    }
}
