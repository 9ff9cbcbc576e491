package dev.holdfast.core.usecase.poller;

import dev.holdfast.core.port.Sleeper;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.chain.ChainUnavailable;
import dev.holdfast.core.port.store.Cursors;
import dev.holdfast.core.port.store.Task;
import dev.holdfast.core.port.store.TaskQueue;
import dev.holdfast.core.usecase.journal.Ids;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/** Keeps one poller run going on a chain while a checkout is open there. */
public record Lingering(
        Poller poller, Cursors cursors, TaskQueue tasks, InstantSource clock, RandomGenerator random, Sleeper sleeper) {
    private static final Duration BETWEEN_PASSES = Duration.ofSeconds(1);

    /** How often a lingering run also does the work that no buyer is watching. */
    private static final Duration BETWEEN_FULL_PASSES = Duration.ofSeconds(15);

    private static final Duration LEASE_LIFE = Duration.ofSeconds(20);

    /** Whether a run is lingering on this chain, so that another need not start. */
    public boolean isLingering(Chain chain) {
        return cursors.pollerLease(chain.network().name())
                .filter(lease -> lease.until().isAfter(clock.instant()))
                .isPresent();
    }

    /**
     * Schedules fire once a minute, which is too slow for a buyer who is watching. So a run keeps polling while a
     * checkout is open, until the next run takes over.
     *
     * @param onFailure hears of a pass that failed; the run goes on
     */
    public PollReport linger(
            Chain chain, PollReport first, BooleanSupplier timeIsUp, Consumer<ChainUnavailable> onFailure) {
        String network = chain.network().name();
        if (!hasOpenCheckout(network)) return first;
        String runId = Ids.next(random);
        PollReport last = first;
        Instant lastFull = clock.instant();
        Instant heldUntil = hold(network, runId, LEASE_LIFE);
        while (!timeIsUp.getAsBoolean()) {
            sleeper.sleep(BETWEEN_PASSES);
            Instant now = clock.instant();
            // A run that is ending can write over our lease as it lets go of its own. That is no takeover.
            if (cursors.pollerLease(network)
                    .filter(lease ->
                            !lease.runId().equals(runId) && lease.until().isAfter(now))
                    .isPresent()) return last;
            if (!hasOpenCheckout(network)) {
                // An intent that came just now saw the lease held and woke nobody, so look once more after letting go.
                heldUntil = hold(network, runId, Duration.ZERO);
                if (!hasOpenCheckout(network)) return last;
            }
            if (now.plus(LEASE_LIFE.dividedBy(2)).isAfter(heldUntil)) heldUntil = hold(network, runId, LEASE_LIFE);
            try {
                PollPass pass = new PollPass(chain, chain.tip(), timeIsUp, new ArrayList<>());
                if (pass.tip().equals(last.tip())) continue;
                last = poller.scan(pass, last.cursor(), 0);
                if (now.isAfter(lastFull.plus(BETWEEN_FULL_PASSES))) {
                    last = poller.finish(pass, last);
                    lastFull = now;
                }
            } catch (ChainUnavailable failure) {
                onFailure.accept(failure);
            }
        }
        hold(network, runId, Duration.ZERO);
        return last;
    }

    private boolean hasOpenCheckout(String network) {
        return tasks.hasAny(Task.Kind.EXPIRE, network);
    }

    private Instant hold(String network, String runId, Duration duration) {
        Instant until = clock.instant().plus(duration);
        cursors.store(network, new Cursors.PollerLease(runId, until));
        return until;
    }
}
