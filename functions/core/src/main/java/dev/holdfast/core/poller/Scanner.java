package dev.holdfast.core.poller;

import dev.holdfast.core.Policy;
import dev.holdfast.core.Ports;
import dev.holdfast.core.Refusal;
import dev.holdfast.core.chain.Address;
import dev.holdfast.core.chain.Block;
import dev.holdfast.core.chain.Transfer;
import dev.holdfast.core.chain.TransferPage;
import dev.holdfast.core.chain.TxHash;
import dev.holdfast.core.journal.BrokenJournal;
import dev.holdfast.core.keys.Cursor;
import dev.holdfast.core.keys.Finding;
import dev.holdfast.core.keys.PaymentRef;
import dev.holdfast.core.keys.Task;
import dev.holdfast.core.keys.Watch;
import dev.holdfast.core.order.Orders;
import dev.holdfast.core.order.Payment;
import dev.holdfast.core.payin.Booking;
import dev.holdfast.core.payin.Proof;
import dev.holdfast.core.payin.ReferencedTransfers;
import dev.holdfast.core.payin.WalletTransfers;
import dev.holdfast.core.payout.Settlements;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads a chain's transfers from the cursor to the head, books the final ones and shows the rest. */
final class Scanner {
    /** The cursor moves after about this many transfers, so that a flood cannot outlast every run. */
    private static final int TRANSFERS_PER_STEP = 100;

    private final Ports ports;
    private final Orders orders;
    private final Booking booking;
    private final WalletTransfers walletTransfers;
    private final ReferencedTransfers referenced;
    private final Settlements settlements;
    private final WatchedAddresses watchedAddresses;

    Scanner(Ports ports, Policy policy, WatchedAddresses watchedAddresses) {
        this.ports = ports;
        this.orders = new Orders(ports);
        this.booking = new Booking(ports, policy);
        this.walletTransfers = new WalletTransfers(ports);
        this.referenced = new ReferencedTransfers(ports);
        this.settlements = new Settlements(ports);
        this.watchedAddresses = watchedAddresses;
    }

    /**
     * How far a scan got.
     *
     * @param unfinal the transactions that it saw beyond the final block
     */
    record Progress(Cursor cursor, Set<TxHash> unfinal) {}

    /** Rereads {@code overlap} blocks before the cursor, in case a lagging node left something out last time. */
    Progress scan(Pass pass, Cursor start, long overlap) {
        // The head was read first. An address listed after this line was given out after that head, too.
        Map<Address, Watch> watched = watchedAddresses.after(start.blockTime());
        Set<Address> recipients = new HashSet<>(watched.keySet());
        recipients.add(pass.chain().network().escrowWallet());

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
                book(pass, watched, step);
                explainOutflows(pass, from, through);
                cursor = advance(pass, cursor, through);
                from = through + 1;
            }
            unfinal.addAll(waiting);
            from = page.through() + 1;
        }
        sight(pass, watched, unfinal);
        return new Progress(
                cursor, unfinal.stream().map(transfer -> transfer.id().txHash()).collect(Collectors.toSet()));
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

    private void book(Pass pass, Map<Address, Watch> watched, List<Transfer> transfers) {
        Map<PaymentRef, List<Transfer>> deposits = new LinkedHashMap<>();
        for (Transfer transfer : transfers) {
            Watch watch = watched.get(transfer.to());
            if (watch != null)
                deposits.computeIfAbsent(watch.payment(), ref -> new ArrayList<>())
                        .add(transfer);
            else if (isDirect(transfer, watched)) guarded(List.of(transfer), null, () -> bookDirect(pass, transfer));
        }
        deposits.forEach((ref, own) -> guarded(
                own,
                ref.paymentId(),
                () -> orders.find(ref)
                        .ifPresentOrElse(
                                payment -> bookTo(pass, payment, own),
                                () -> reportUnbooked(own, ref.paymentId(), "No payment owns this deposit address"))));
    }

    private void bookDirect(Pass pass, Transfer transfer) {
        Proof proof = new Proof(transfer, Proof.receiptBehind(pass.chain(), transfer));
        Optional<Payment> owner = ownerOf(proof);
        if (owner.isEmpty()) {
            walletTransfers.sendToReview(transfer, null);
            return;
        }
        try {
            booking.book(Pass.COMMAND, owner.get(), pass.chain(), pass.tip(), List.of(proof));
        } catch (Refusal providerIsDown) {
            // The cursor must not wait for a provider's API, so a task comes back to this transaction.
            ports.keys()
                    .agenda()
                    .add(Task.follow(
                            owner.get(),
                            pass.network(),
                            transfer.id().txHash(),
                            proof.receipt().block().time()));
        }
        // An earlier pass may have come before its sender signed.
        walletTransfers.leaveReview(transfer);
    }

    private Optional<Payment> ownerOf(Proof toEscrowWallet) {
        return referenced.ownerOf(toEscrowWallet).or(() -> walletTransfers.ownerOf(toEscrowWallet.transfer()));
    }

    private void bookTo(Pass pass, Payment payment, List<Transfer> transfers) {
        List<Transfer> news = transfers.stream()
                .filter(transfer -> !payment.hasReceived(transfer.id()))
                .toList();
        booking.book(Pass.COMMAND, payment, pass.chain(), pass.tip(), Proof.of(pass.chain(), news));
    }

    private void explainOutflows(Pass pass, long first, long last) {
        for (long from = first; from <= last; ) {
            TransferPage page = pass.chain().outgoing(pass.chain().network().escrowWallet(), from, last);
            page.transfers()
                    .forEach(outflow -> guarded(
                            List.of(outflow),
                            null,
                            () -> settlements.explain(Pass.COMMAND, pass.chain(), pass.tip(), outflow)));
            from = page.through() + 1;
        }
    }

    private Cursor advance(Pass pass, Cursor cursor, long through) {
        if (through <= cursor.block()) return cursor;
        Block finalized = pass.tip().finalized();
        Cursor next = cursor.at(
                through == finalized.number() ? finalized : pass.chain().block(through));
        ports.keys().cursors().advance(pass.network(), next);
        return next;
    }

    /** One transfer per sender and address is enough to show, and bounds the work that a flood can cause. */
    private void sight(Pass pass, Map<Address, Watch> watched, List<Transfer> unfinal) {
        Map<List<Object>, Transfer> largest = new LinkedHashMap<>();
        for (Transfer transfer : unfinal) {
            Address party = watched.containsKey(transfer.to()) ? transfer.to() : transfer.from();
            largest.merge(
                    List.of(party, transfer.to(), transfer.amount().asset()),
                    transfer,
                    (one, other) -> other.amount().exceeds(one.amount()) ? other : one);
        }
        largest.values()
                .forEach(transfer -> pass.attempt(() -> {
                    Watch watch = watched.get(transfer.to());
                    Optional<Payment> payment = watch != null
                            ? orders.find(watch.payment())
                            : isDirect(transfer, watched)
                                    ? pass.chain()
                                            .receipt(transfer.id().txHash())
                                            .flatMap(receipt -> ownerOf(new Proof(transfer, receipt)))
                                    : Optional.empty();
                    payment.ifPresent(found -> booking.sight(Pass.COMMAND, found, transfer, pass.tip()));
                }));
    }

    private boolean isDirect(Transfer toEscrowWallet, Map<Address, Watch> watched) {
        return !watched.containsKey(toEscrowWallet.from()) && walletTransfers.isNewMoney(toEscrowWallet);
    }

    /** One damaged order must not stop the chain's cursor. Any other failure does, so that the range is read again. */
    private void guarded(List<Transfer> transfers, @Nullable String paymentId, Runnable work) {
        try {
            work.run();
        } catch (BrokenJournal broken) {
            reportUnbooked(transfers, paymentId, String.valueOf(broken.getMessage()));
        }
    }

    private void reportUnbooked(List<Transfer> transfers, @Nullable String paymentId, String why) {
        transfers.forEach(transfer -> ports.keys()
                .findings()
                .report(Finding.about(
                        transfer,
                        Finding.Kind.UNBOOKED_TRANSFER,
                        why,
                        paymentId,
                        ports.surroundings().now())));
    }
}
