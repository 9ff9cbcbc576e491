package dev.holdfast.core.usecase.poller;

import dev.holdfast.core.domain.chain.Cursor;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.store.Cursors;
import dev.holdfast.core.usecase.payout.PayoutWatcher;
import java.time.Duration;
import java.util.ArrayList;
import java.util.function.BooleanSupplier;

/** Polls a chain. Runs may overlap or stop at any point: every effect is keyed, and the cursor only moves forward. */
public record Poller(
        Scanner scanner,
        TransactionFollower follower,
        PayoutWatcher payoutWatcher,
        DueTasks dueTasks,
        Expiries expiries,
        Cursors cursors) {

    private static final Duration OVERLAP = Duration.ofMinutes(1);
    private static final long MIN_OVERLAP_BLOCKS = 32;

    /** Reads the chain up to its head and does all that is due. */
    public PollReport pass(Chain chain, BooleanSupplier timeIsUp) {
        PollPass pass = new PollPass(chain, chain.tip(), timeIsUp, new ArrayList<>());
        Cursor cursor = cursors.findOrStart(pass.network(), pass.tip());
        return finish(pass, scan(pass, cursor, overlap(pass, cursor)));
    }

    PollReport scan(PollPass pass, Cursor from, long overlap) {
        Scanner.Progress progress = scanner.scan(pass, from, overlap);
        Cursor cursor = progress.cursor();
        PollReport report = new PollReport(
                pass.network(),
                pass.tip(),
                cursor,
                cursor.lagBehind(pass.tip(), pass.chain().network()),
                pass.problems());
        if (report.isCaughtUp()) follower.follow(pass, progress.unfinal());
        return report;
    }

    PollReport finish(PollPass pass, PollReport scanned) {
        if (scanned.isCaughtUp()) payoutWatcher.watch(pass.chain(), pass.tip(), pass::attempt);
        dueTasks.workIn(pass.network(), PollPass.COMMAND).forEach(pass::attempt);
        expiries.expire(pass, scanned.cursor());
        // Each of these has a finding already, and must not make every pass incomplete for the auditor.
        scanner.retryUnread(new PollPass(pass.chain(), pass.tip(), pass.timeIsUp(), new ArrayList<>()));
        return scanned;
    }

    /** None while far behind, or rereading could use up every run before the cursor has moved. */
    private static long overlap(PollPass pass, Cursor cursor) {
        long blocks = Math.max(
                MIN_OVERLAP_BLOCKS, OVERLAP.dividedBy(pass.chain().network().blockTime()));
        return pass.tip().finalized().number() - cursor.block() > 4 * blocks ? 0 : blocks;
    }
}
