package dev.holdfast.poller;

import static java.util.Objects.requireNonNullElse;

import com.amazonaws.services.lambda.runtime.Context;
import com.amazonaws.services.lambda.runtime.RequestHandler;
import dev.holdfast.adapters.Log;
import dev.holdfast.adapters.Wiring;
import dev.holdfast.core.Holdfast;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.usecase.poller.PollReport;
import java.time.Clock;
import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** Polls every chain on a thread of its own, so that a broken one holds up no other. Run by schedule or by a wake-up. */
public final class PollerHandler implements RequestHandler<Map<String, Object>, Map<String, Object>> {
    /** What is left of the time-out when threads that are still stuck in a call are given up on. */
    private static final long LAST_MILLIS = 3000;

    private final Wiring wiring;
    private final Duration linger;

    public PollerHandler() {
        this(System.getenv(), Clock.systemUTC());
    }

    public PollerHandler(Map<String, String> environment, Clock clock) {
        this.wiring = new Wiring(environment, clock);
        this.linger = Duration.ofSeconds(wiring.environment().wholeNumber("POLLER_LINGER_SECONDS"));
    }

    /** Reports per chain and never fails for one: a retry would only add to the next minute's run. */
    @Override
    public Map<String, Object> handleRequest(Map<String, Object> event, Context context) {
        Holdfast holdfast = wiring.holdfast();
        List<Chain> chains = chainsFor(event, holdfast);
        Log log = wiring.log(context);
        Map<String, Object> results = new LinkedHashMap<>();
        ExecutorService threads = Executors.newCachedThreadPool();
        try {
            List<Callable<Map<String, Object>>> runs = chains.stream()
                    .<Callable<Map<String, Object>>>map(chain -> () -> poll(holdfast, chain, context, log))
                    .toList();
            List<Future<Map<String, Object>>> outcomes =
                    threads.invokeAll(runs, context.getRemainingTimeInMillis() - LAST_MILLIS, TimeUnit.MILLISECONDS);
            for (int i = 0; i < chains.size(); i++)
                results.put(chains.get(i).network().name(), resultOf(outcomes.get(i), chains.get(i), log));
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        } finally {
            threads.shutdownNow();
        }
        return results;
    }

    /** A wake-up names its chain, and is dropped if a run is already lingering there. */
    private static List<Chain> chainsFor(Map<String, Object> event, Holdfast holdfast) {
        Collection<Chain> all = holdfast.chains().all();
        if (!(event.get("Records") instanceof List<?> messages)) return List.copyOf(all);
        return all.stream()
                .filter(chain -> messages.stream()
                        .anyMatch(message -> message instanceof Map<?, ?> fields
                                && chain.network().name().equals(fields.get("body"))))
                .filter(chain -> !holdfast.lingering().isLingering(chain))
                .toList();
    }

    private Map<String, Object> poll(Holdfast holdfast, Chain chain, Context context, Log log) {
        String network = chain.network().name();
        long stopLingeringAt = context.getRemainingTimeInMillis() - linger.toMillis();
        BooleanSupplier timeIsUp = Wiring.timeIsUp(context);
        PollReport report = holdfast.poller().pass(chain, timeIsUp);
        log.metric("PollerLagSeconds", report.lag().toSeconds(), Map.of("network", network));
        report.problems()
                .forEach(problem -> log.warn("Left for the next pass", Map.of("network", network, "problem", problem)));
        if (!linger.isZero()) {
            report = holdfast.lingering()
                    .linger(
                            chain,
                            report,
                            () -> timeIsUp.getAsBoolean() || context.getRemainingTimeInMillis() < stopLingeringAt,
                            failure -> log.error("A pass failed", Map.of("network", network), failure));
        }
        return Map.of(
                "cursorBlock",
                report.cursor().block(),
                "lagSeconds",
                report.lag().toSeconds(),
                "problems",
                report.problems());
    }

    private static Map<String, Object> resultOf(Future<Map<String, Object>> outcome, Chain chain, Log log)
            throws InterruptedException {
        try {
            return outcome.get();
        } catch (ExecutionException | CancellationException failure) {
            Throwable cause = requireNonNullElse(failure.getCause(), failure);
            Map<String, String> fields = Map.of("network", chain.network().name());
            log.error("The chain could not be polled", fields, cause);
            log.metric("PollerFailures", 1, fields);
            return Map.of("error", requireNonNullElse(cause.getMessage(), "Out of time"));
        }
    }
}
