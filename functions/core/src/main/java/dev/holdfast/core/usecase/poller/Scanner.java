package dev.holdfast.core.usecase.poller;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Block;
import dev.holdfast.core.domain.chain.Cursor;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.TransferPage;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.port.store.Cursors;
import dev.holdfast.core.port.store.SeenMarkers;
import dev.holdfast.core.port.store.Watch;
import dev.holdfast.core.usecase.payout.Settlements;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Reads a chain's transfers from the cursor to the head, books the final ones and shows the rest. */
public record Scanner(
        WatchedAddresses watchedAddresses,
        Inflows inflows,
        Settlements settlements,
        Cursors cursors,
        SeenMarkers seen,
        InstantSource clock) {
    /** The cursor moves after about this many transfers, so that a flood cannot outlast every run. */
    private static final int TRANSFERS_PER_STEP = 100;

    /**
     * How far a scan got.
     *
     * @param unfinal the transactions that it saw beyond the final block
     */
    record Progress(Cursor cursor, Set<TxHash> unfinal) {}

    /** Rereads {@code overlap} blocks before the cursor, in case a lagging node left something out last time. */
    Progress scan(PollPass pass, Cursor start, long overlap) {
        // The head was read first. An address listed after this line was given out after that head, too.
        Map<Address, Watch> watched = watchedAddresses.after(start.blockTime());
        Set<Address> recipients = new HashSet<>(watched.keySet());
        recipients.addAll(pass.chain().network().wallets());

        Cursor cursor = start;
        List<Transfer> unfinal = new ArrayList<>();
        long from = Math.max(start.firstBlock(), start.block() + 1 - overlap);
        while (from <= pass.tip().head().number() && !pass.timeIsUp().getAsBoolean()) {
            TransferPage page =
                    pass.chain().incoming(recipients, from, pass.tip().head().number());
            Deque<Transfer> waiting = new ArrayDeque<>(page.transfers());
            long finalThrough = Math.min(page.through(), pass.tip().finalized().number());
            while (from <= finalThrough) {
                if (pass.timeIsUp().getAsBoolean()) return new Progress(cursor, Set.of());
                List<Transfer> step = takeStep(waiting, finalThrough);
                boolean more = !waiting.isEmpty() && waiting.peek().blockNumber() <= finalThrough;
                long through = more ? step.get(step.size() - 1).blockNumber() : finalThrough;
                if (!book(pass, watched, step)) return new Progress(cursor, Set.of());
                for (Address wallet : pass.chain().network().wallets()) explainOutflows(pass, wallet, from, through);
                cursor = advance(pass, cursor, through);
                from = through + 1;
            }
            unfinal.addAll(waiting);
            from = page.through() + 1;
        }
        inflows.sight(pass, watched, unfinal);
        return new Progress(
                cursor, unfinal.stream().map(transfer -> transfer.id().txHash()).collect(Collectors.toSet()));
    }

    void retryUnread(PollPass pass) {
        inflows.retryUnread(pass, () -> watchedAddresses.after(Instant.EPOCH));
    }

    /**
     * One block can hold more than a run can book, so finished parts of a large step are marked. False if time ran out.
     */
    private boolean book(PollPass pass, Map<Address, Watch> watched, List<Transfer> step) {
        List<List<Transfer>> parts = new ArrayList<>();
        List<Transfer> part = List.of();
        for (Transfer log : step) {
            boolean full = part.size() >= TRANSFERS_PER_STEP
                    && !part.get(part.size() - 1).id().txHash().equals(log.id().txHash());
            if (parts.isEmpty() || full) {
                part = new ArrayList<>();
                parts.add(part);
            }
            part.add(log);
        }

        for (List<Transfer> logs : parts) {
            String mark = "booked:" + logs.get(0).id() + ":" + logs.size() + ":"
                    + logs.get(logs.size() - 1).id();
            if (parts.size() > 1 && seen.isSeen(mark)) continue;
            if (pass.timeIsUp().getAsBoolean()) return false;
            inflows.book(pass, watched, logs);
            if (parts.size() > 1) seen.firstSeen(mark, clock.instant());
        }
        return true;
    }

    /** Whole blocks only, since the cursor cannot point inside one. */
    private static List<Transfer> takeStep(Deque<Transfer> waiting, long finalThrough) {
        List<Transfer> step = new ArrayList<>();
        long through = finalThrough;
        while (!waiting.isEmpty() && waiting.peek().blockNumber() <= through) {
            Transfer next = waiting.remove();
            step.add(next);
            if (step.size() == TRANSFERS_PER_STEP) through = next.blockNumber();
        }
        return step;
    }

    private void explainOutflows(PollPass pass, Address wallet, long first, long last) {
        for (long from = first; from <= last; ) {
            TransferPage page = pass.chain().outgoing(wallet, from, last);
            for (List<Transfer> logs : Transfer.byTransaction(page.transfers())) {
                inflows.guarded(
                        logs,
                        null,
                        () -> settlements
                                .unsettled(pass.chain(), logs)
                                .forEach(outflow -> inflows.guarded(
                                        List.of(outflow.transfer()),
                                        null,
                                        () -> settlements.explain(
                                                PollPass.COMMAND, pass.chain(), pass.tip(), outflow))));
            }
            from = page.through() + 1;
        }
    }

    private Cursor advance(PollPass pass, Cursor cursor, long through) {
        if (through <= cursor.block()) return cursor;
        Block finalized = pass.tip().finalized();
        Cursor next = cursor.at(
                through == finalized.number() ? finalized : pass.chain().block(through));
        cursors.advance(pass.network(), next);
        return next;
    }
}
