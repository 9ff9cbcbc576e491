package dev.holdfast.core.poller;

import dev.holdfast.core.Policy;
import dev.holdfast.core.Ports;
import dev.holdfast.core.chain.Chain;
import dev.holdfast.core.chain.ChainUnavailable;
import dev.holdfast.core.journal.Surroundings;
import dev.holdfast.core.keys.Cursor;
import dev.holdfast.core.keys.Cursors;
import dev.holdfast.core.keys.Keys;
import dev.holdfast.core.keys.Task;
import dev.holdfast.core.payout.PayoutWatcher;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Polls a chain. Runs may overlap or stop at any point: every effect is keyed, and the cursor only moves forward. */
public final class Poller {
    private static final Duration BETWEEN_PASSES = Duration.ofSeconds(1);
    /** How often a lingering run also does the work that no buyer is watching. */
    private static final Duration BETWEEN_FULL_PASSES = Duration.ofSeconds(15);

    private static final Duration BATON_LIFE = Duration.ofSeconds(20);
    private static final Duration OVERLAP = Duration.ofMinutes(1);
    private static final long MIN_OVERLAP_BLOCKS = 32;

    private final Keys keys;
    private final Surroundings surroundings;
    private final Scanner scanner;
    private final Chores chores;
    private final Expiries expiries;
    private final PayoutWatcher payoutWatcher;

    public Poller(Ports ports, Policy policy) {
        this.keys = ports.keys();
        this.surroundings = ports.surroundings();
        this.scanner = new Scanner(ports, policy, new WatchedAddresses(ports));
        this.chores = new Chores(ports, policy);
        this.expiries = new Expiries(ports, policy);
        this.payoutWatcher = new PayoutWatcher(ports);
    }

    /** Reads the chain up to its head and does all that is due. */
    public PollReport pass(Chain chain, BooleanSupplier timeIsUp) {
        Pass pass = new Pass(chain, chain.tip(), timeIsUp, new ArrayList<>());
        Cursor cursor = keys.cursors().findOrStart(pass.network(), pass.tip());
        return finish(pass, scan(pass, cursor, overlap(pass, cursor)));
    }

    /** Whether a run is lingering on this chain, so that another need not start. */
    public boolean isLingering(Chain chain) {
        return keys.cursors()
                .baton(chain.network().name())
                .filter(baton -> baton.until().isAfter(surroundings.now()))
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
        String runId = surroundings.newId();
        PollReport last = first;
        Instant lastFull = surroundings.now();
        Instant heldUntil = hold(network, runId, BATON_LIFE);
        while (!timeIsUp.getAsBoolean()) {
            surroundings.pause(BETWEEN_PASSES);
            Instant now = surroundings.now();
            // A run that is ending can write over our baton as it lets go of its own. That is no takeover.
            if (keys.cursors()
                    .baton(network)
                    .filter(baton ->
                            !baton.runId().equals(runId) && baton.until().isAfter(now))
                    .isPresent()) return last;
            if (!hasOpenCheckout(network)) {
                // An intent that came just now saw the baton held and woke nobody, so look once more after letting go.
                heldUntil = hold(network, runId, Duration.ZERO);
                if (!hasOpenCheckout(network)) return last;
            }
            if (now.plus(BATON_LIFE.dividedBy(2)).isAfter(heldUntil)) heldUntil = hold(network, runId, BATON_LIFE);
            try {
                Pass pass = new Pass(chain, chain.tip(), timeIsUp, new ArrayList<>());
                if (pass.tip().equals(last.tip())) continue;
                last = scan(pass, last.cursor(), 0);
                if (now.isAfter(lastFull.plus(BETWEEN_FULL_PASSES))) {
                    last = finish(pass, last);
                    lastFull = now;
                }
            } catch (ChainUnavailable failure) {
                onFailure.accept(failure);
            }
        }
        hold(network, runId, Duration.ZERO);
        return last;
    }

    private PollReport scan(Pass pass, Cursor from, long overlap) {
        Scanner.Progress progress = scanner.scan(pass, from, overlap);
        Cursor cursor = progress.cursor();
        PollReport report = new PollReport(
                pass.network(),
                pass.tip(),
                cursor,
                cursor.lagBehind(pass.tip(), pass.chain().network()),
                pass.problems());
        if (report.isCaughtUp()) chores.follow(pass, progress.unfinal());
        return report;
    }

    private PollReport finish(Pass pass, PollReport scanned) {
        if (scanned.isCaughtUp()) payoutWatcher.watch(pass.chain(), pass.tip(), pass::attempt);
        chores.assumeDeliveries(pass);
        chores.bookDust(pass);
        expiries.expire(pass, scanned.cursor());
        // Each of these has a finding already, and must not make every pass incomplete for the auditor.
        scanner.retryUnread(new Pass(pass.chain(), pass.tip(), pass.timeIsUp(), new ArrayList<>()));
        return scanned;
    }

    /** None while far behind, or rereading could use up every run before the cursor has moved. */
    private static long overlap(Pass pass, Cursor cursor) {
        long blocks = Math.max(
                MIN_OVERLAP_BLOCKS, OVERLAP.dividedBy(pass.chain().network().blockTime()));
        return pass.tip().finalized().number() - cursor.block() > 4 * blocks ? 0 : blocks;
    }

    private boolean hasOpenCheckout(String network) {
        return keys.agenda().hasAny(Task.Kind.EXPIRE, network);
    }

    private Instant hold(String network, String runId, Duration duration) {
        Instant until = surroundings.now().plus(duration);
        keys.cursors().pass(network, new Cursors.Baton(runId, until));
        return until;
    }
}
