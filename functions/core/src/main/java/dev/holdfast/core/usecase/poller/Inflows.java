package dev.holdfast.core.usecase.poller;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Proof;
import dev.holdfast.core.domain.chain.Receipt;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.journal.BrokenJournal;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.PaymentRef;
import dev.holdfast.core.domain.payin.DirectPayments;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.port.chain.ChainUnavailable;
import dev.holdfast.core.port.chain.Proofs;
import dev.holdfast.core.port.store.Findings;
import dev.holdfast.core.port.store.Task;
import dev.holdfast.core.port.store.TaskQueue;
import dev.holdfast.core.port.store.Watch;
import dev.holdfast.core.usecase.journal.Orders;
import dev.holdfast.core.usecase.payin.Booking;
import dev.holdfast.core.usecase.payin.IncomingTransfers;
import dev.holdfast.core.usecase.payin.ReferencedTransfers;
import dev.holdfast.core.usecase.payin.WalletTransfers;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Books the final transfers that a scan found. Anyone can send anything to our addresses, so no transaction, however
 * large or odd, may keep the cursor from moving on.
 */
public record Inflows(
        Orders orders,
        Booking booking,
        IncomingTransfers incoming,
        WalletTransfers walletTransfers,
        ReferencedTransfers referenced,
        TaskQueue tasks,
        Findings findings,
        InstantSource clock) {
    /** By then a node that was only behind has caught up, and a dropped transaction has been mined again. */
    private static final Duration WAIT_FOR_RECEIPT = Duration.ofDays(1);

    /** {@code logs} hold whole transactions, in chain order. They only say where to look: receipts say what was paid. */
    void book(PollPass pass, Map<Address, Watch> watched, List<Transfer> logs) {
        book(pass, watched, logs, new Receipts(pass));
    }

    private void book(PollPass pass, Map<Address, Watch> watched, List<Transfer> logs, Receipts receipts) {
        Map<PaymentRef, List<Transfer>> deposits = new LinkedHashMap<>();
        Map<List<Object>, List<Transfer>> direct = new LinkedHashMap<>();
        for (Transfer log :
                DirectPayments.withoutFloods(logs, pass.chain().network().wallets())) {
            Watch watch = watched.get(log.to());
            if (watch != null)
                deposits.computeIfAbsent(watch.payment(), ref -> new ArrayList<>())
                        .add(log);
            else if (isDirect(log, watched))
                direct.computeIfAbsent(List.of(log.id().txHash(), log.to()), key -> new ArrayList<>())
                        .add(log);
        }
        direct.values()
                .forEach(own -> guarded(
                        own,
                        null,
                        () -> receipts.behind(own).stream()
                                .flatMap(receipt -> incoming.toWallet(own.get(0).to(), receipt).stream())
                                .filter(proof -> isDirect(proof.transfer(), watched))
                                .forEach(proof ->
                                        guarded(List.of(proof.transfer()), null, () -> bookDirect(pass, proof)))));
        deposits.forEach((ref, own) -> guarded(
                own,
                ref.paymentId(),
                () -> orders.find(ref)
                        .ifPresentOrElse(
                                payment -> booking.book(
                                        PollPass.COMMAND,
                                        payment,
                                        pass.chain(),
                                        pass.tip(),
                                        receipts.proofsOf(own, payment)),
                                () -> reportUnbooked(own, ref.paymentId(), "No payment owns this deposit address"))));
    }

    /** Goes back to the transactions whose receipts could not be had. */
    void retryUnread(PollPass pass, Supplier<Map<Address, Watch>> watchList) {
        for (Finding finding : findings.open()) {
            Transfer unread = finding.transfer();
            if (finding.kind() != Finding.Kind.UNREAD_TRANSACTION
                    || unread == null
                    || !finding.network().equals(pass.network())) continue;
            // This pass may be on a node that lags behind the one that showed the log.
            if (!pass.tip().isFinal(unread.blockNumber())) continue;
            pass.attempt(() -> retry(pass, finding, unread, watchList));
        }
    }

    /** The log may be from before a reorg, so its index and block count for nothing: the receipt says what was paid. */
    private void retry(PollPass pass, Finding finding, Transfer unread, Supplier<Map<Address, Watch>> watchList) {
        Optional<Receipt> receipt = pass.chain().receipt(unread.id().txHash());
        if (receipt.isPresent() && !pass.tip().isFinal(receipt.get().block().number())) return;
        List<Transfer> transfers =
                receipt.filter(Receipt::succeeded).map(Receipt::transfers).orElse(List.of());
        if (!transfers.isEmpty()) {
            Map<Address, Watch> watched = watchList.get();
            Receipts receipts = new Receipts(pass);
            receipts.fetched.put(unread.id().txHash(), receipt);
            book(
                    pass,
                    watched,
                    transfers.stream()
                            .filter(log -> watched.containsKey(log.to())
                                    || pass.chain().network().wallets().contains(log.to()))
                            .toList(),
                    receipts);
        }
        if (transfers.stream()
                .noneMatch(log -> log.to().equals(unread.to()) && log.amount().equals(unread.amount()))) {
            if (!seemsDropped(pass, finding, unread))
                throw new ChainUnavailable(pass.network(), "no receipt bears out the log " + unread.id());
            // A node's silence proves nothing, so a person has the last word.
            reportUnbooked(List.of(unread), null, "No node shows this transfer any more; a reorg may have dropped it");
        }
        findings.clear(finding.id());
    }

    private boolean seemsDropped(PollPass pass, Finding finding, Transfer unread) {
        return clock.instant().isAfter(finding.foundAt().plus(WAIT_FOR_RECEIPT))
                && pass
                        .chain()
                        .incoming(Set.of(unread.to()), unread.blockNumber(), unread.blockNumber())
                        .transfers()
                        .stream()
                        .noneMatch(log -> log.id().txHash().equals(unread.id().txHash()));
    }

    /** Shows transfers that are not final. One per sender and address is enough, and bounds the work of a flood. */
    void sight(PollPass pass, Map<Address, Watch> watched, List<Transfer> unfinal) {
        Map<List<Object>, Transfer> largest = new LinkedHashMap<>();
        for (Transfer transfer : unfinal) {
            Address party = watched.containsKey(transfer.to()) ? transfer.to() : transfer.from();
            largest.merge(
                    List.of(party, transfer.to(), transfer.amount().asset()),
                    transfer,
                    (one, other) -> other.amount().exceeds(one.amount()) ? other : one);
        }
        largest.values()
                .forEach(transfer -> pass.attempt(() -> ownerOf(pass, watched, transfer)
                        .ifPresent(payment -> booking.sight(PollPass.COMMAND, payment, transfer, pass.tip()))));
    }

    /** One damaged order must not stop the chain's cursor. Any other failure does, so that the range is read again. */
    void guarded(List<Transfer> transfers, @Nullable String paymentId, Runnable work) {
        try {
            work.run();
        } catch (BrokenJournal broken) {
            reportUnbooked(transfers, paymentId, String.valueOf(broken.getMessage()));
        }
    }

    private void bookDirect(PollPass pass, Proof proof) {
        Transfer transfer = proof.transfer();
        Optional<Payment> owner = ownerOf(proof);
        if (owner.isEmpty()) {
            walletTransfers.sendToReview(transfer, null);
            return;
        }
        try {
            booking.book(PollPass.COMMAND, owner.get(), pass.chain(), pass.tip(), List.of(proof));
        } catch (Refusal providerIsDown) {
            // The cursor must not wait for a provider's API, so a task comes back to this transaction.
            tasks.add(Task.follow(
                    owner.get(),
                    pass.network(),
                    transfer.id().txHash(),
                    proof.receipt().block().time()));
        }
        // An earlier pass may have come before its sender signed.
        walletTransfers.leaveReview(transfer);
    }

    private Optional<Payment> ownerOf(PollPass pass, Map<Address, Watch> watched, Transfer unfinal) {
        Watch watch = watched.get(unfinal.to());
        if (watch != null) return orders.find(watch.payment());
        if (!isDirect(unfinal, watched)) return Optional.empty();
        return pass.chain().receipt(unfinal.id().txHash()).stream()
                .flatMap(receipt -> Proof.in(receipt, unfinal.to()).stream())
                .filter(proof -> proof.logged().content().equals(unfinal.content()))
                .findFirst()
                .flatMap(this::ownerOf);
    }

    private Optional<Payment> ownerOf(Proof toEscrowWallet) {
        return referenced.ownerOf(toEscrowWallet).or(() -> walletTransfers.ownerOf(toEscrowWallet.transfer()));
    }

    private boolean isDirect(Transfer toEscrowWallet, Map<Address, Watch> watched) {
        return !watched.containsKey(toEscrowWallet.from()) && walletTransfers.isNewMoney(toEscrowWallet);
    }

    private void reportUnbooked(List<Transfer> transfers, @Nullable String paymentId, String why) {
        transfers.forEach(transfer -> findings.report(
                Finding.about(transfer, Finding.Kind.UNBOOKED_TRANSFER, why, paymentId, clock.instant())));
    }

    /** The receipts of one batch. One that no node gives is noted as a finding, which later passes come back to. */
    private final class Receipts {
        private final PollPass pass;
        private final Map<TxHash, Optional<Receipt>> fetched = new HashMap<>();

        Receipts(PollPass pass) {
            this.pass = pass;
        }

        /** However they are numbered, as many booked ids as there are logs means that none is new. */
        List<Proof> proofsOf(List<Transfer> logs, Payment payment) {
            return Transfer.byTransaction(logs).stream()
                    .filter(together -> !together.stream().allMatch(log -> payment.hasReceived(log.id())))
                    .flatMap(together -> behind(together).stream())
                    .flatMap(receipt -> incoming.to(payment, receipt).stream())
                    .toList();
        }

        /** For logs of one transaction. */
        Optional<Receipt> behind(List<Transfer> logs) {
            Optional<Receipt> receipt =
                    fetched.computeIfAbsent(logs.get(0).id().txHash(), txHash -> fetch(logs.get(0)));
            if (receipt.isPresent() && !receipt.get().bearsOut(logs))
                throw new ChainUnavailable(
                        pass.network(),
                        "no receipt bears out the log " + logs.get(0).id());
            return receipt;
        }

        private Optional<Receipt> fetch(Transfer log) {
            try {
                return Optional.of(Proofs.receiptBehind(pass.chain(), List.of(log)));
            } catch (ChainUnavailable unread) {
                // If it is the whole chain that is down, this throws too, and the cursor waits.
                pass.chain().block(log.blockNumber());
                findings.report(Finding.about(
                        log,
                        Finding.Kind.UNREAD_TRANSACTION,
                        "No node gives its receipt; the poller keeps trying",
                        null,
                        clock.instant()));
                return Optional.empty();
            }
        }
    }
}
