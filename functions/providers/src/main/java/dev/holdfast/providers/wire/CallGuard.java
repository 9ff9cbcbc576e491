package dev.holdfast.providers.wire;

import dev.failsafe.CircuitBreaker;
import dev.failsafe.CircuitBreakerOpenException;
import dev.failsafe.Failsafe;
import dev.failsafe.FailsafeException;
import dev.failsafe.Policy;
import dev.failsafe.RateLimitExceededException;
import dev.failsafe.RateLimiter;
import dev.failsafe.RetryPolicy;
import dev.holdfast.providers.ProviderFailure;
import dev.holdfast.providers.ProviderFailure.Kind;
import dev.holdfast.providers.RetrySettings;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The circuit breaker, rate limit and retries around one provider's calls. */
final class CallGuard {
    private static final int TOO_MANY_REQUESTS = 429;
    private static final int LONGEST_BACK_OFF_FACTOR = 8;

    private final String provider;
    private final Duration openFor;
    private final Clock clock;
    private final CircuitBreaker<Reply> breaker;
    private final List<Policy<Reply>> once = new ArrayList<>();
    private final List<Policy<Reply>> retried = new ArrayList<>();
    private volatile Instant openUntil = Instant.MAX;

    CallGuard(String provider, RetrySettings retries, Optional<Integer> callsPerSecond, Clock clock) {
        this.provider = provider;
        this.openFor = retries.openFor();
        this.clock = clock;
        breaker = CircuitBreaker.<Reply>builder()
                .handle(ProviderFailure.class)
                .handleResultIf(CallGuard::struggling)
                .withFailureThreshold(retries.failuresToOpen())
                .withSuccessThreshold(1)
                .withDelay(openFor)
                .onOpen(event -> openUntil = clock.instant().plus(openFor))
                .build();
        callsPerSecond.ifPresent(rate -> once.add(RateLimiter.<Reply>smoothBuilder(rate, Duration.ofSeconds(1))
                .withMaxWaitTime(retries.timeout())
                .build()));
        once.add(breaker);
        retried.add(RetryPolicy.<Reply>builder()
                .handle(ProviderFailure.class)
                .handleResultIf(CallGuard::struggling)
                .withMaxAttempts(retries.readAttempts())
                .withBackoff(retries.backOff(), retries.backOff().multipliedBy(LONGEST_BACK_OFF_FACTOR))
                .build());
        retried.addAll(once);
    }

    Reply once(Supplier<Reply> call) {
        return run(once, call);
    }

    Reply withRetries(Supplier<Reply> read) {
        return run(retried, read);
    }

    private Reply run(List<Policy<Reply>> policies, Supplier<Reply> call) {
        endPauseIfDue();
        try {
            return Failsafe.with(policies).get(call::get);
        } catch (CircuitBreakerOpenException e) {
            throw new ProviderFailure(
                    Kind.CIRCUIT_OPEN, provider + " keeps failing, so calls pause for " + openFor.toSeconds() + " s");
        } catch (RateLimitExceededException e) {
            throw new ProviderFailure(Kind.THROTTLED, "Too many calls are waiting for " + provider + "'s rate limit");
        } catch (FailsafeException e) {
            throw new ProviderFailure(Kind.NO_ANSWER, "The call to " + provider + " was interrupted");
        }
    }

    /** Failsafe counts the JVM's running time, which need not include the time that a function spent frozen. */
    private synchronized void endPauseIfDue() {
        if (breaker.isOpen() && !clock.instant().isBefore(openUntil)) breaker.halfOpen();
    }

    private static boolean struggling(@Nullable Reply reply) {
        return reply != null && (reply.status() >= 500 || reply.status() == TOO_MANY_REQUESTS);
    }
}
