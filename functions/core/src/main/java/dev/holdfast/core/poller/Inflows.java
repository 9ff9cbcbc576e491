package dev.holdfast.core.poller;

import dev.holdfast.core.Policy;
import dev.holdfast.core.Ports;
import dev.holdfast.core.Refusal;
import dev.holdfast.core.chain.Address;
import dev.holdfast.core.chain.ChainUnavailable;
import dev.holdfast.core.chain.Receipt;
import dev.holdfast.core.chain.Transfer;
import dev.holdfast.core.chain.TxHash;
import dev.holdfast.core.journal.BrokenJournal;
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
import java.time.Duration;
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
final class Inflows {
    /** By then a node that was only behind has caught up, and a dropped transaction has been mined again. */
    private static final Duration WAIT_FOR_RECEIPT = Duration.ofDays(1);

    private final Ports ports;
    private final Orders orders;
    private final Booking booking;
    private final WalletTransfers walletTransfers;
    private final ReferencedTransfers referenced;

    Inflows(Ports ports, Policy policy) {
        this.ports = ports;
        this.orders = new Orders(ports);
        this.booking = new Booking(ports, policy);
        this.walletTransfers = new WalletTransfers(ports);
        this.referenced = new ReferencedTransfers(ports);
    }

    /** {@code logs} hold whole transactions, in chain order. Each receipt is fetched at most once. */
    void book(Pass pass, Map<Address, Watch> watched, List<Transfer> logs) {
        book(pass, watched, logs, new Receipts(pass));
    }

    private void book(Pass pass, Map<Address, Watch> watched, List<Transfer> logs, Receipts receipts) {
        Map<PaymentRef, List<Transfer>> deposits = new LinkedHashMap<>();
        for (Transfer log :
                WalletTransfers.withoutFloods(logs, pass.chain().network().escrowWallet())) {
            Watch watch = watched.get(log.to());
            if (watch != null)
                deposits.computeIfAbsent(watch.payment(), ref -> new ArrayList<>())
                        .add(log);
            else if (isDirect(log, watched))
                guarded(List.of(log), null, () -> receipts.proofOf(log).ifPresent(proof -> bookDirect(pass, proof)));
        }
        deposits.forEach((ref, own) -> guarded(
                own,
                ref.paymentId(),
                () -> orders.find(ref)
                        .ifPresentOrElse(
                                payment -> booking.book(
                                        Pass.COMMAND,
                                        payment,
                                        pass.chain(),
                                        pass.tip(),
                                        receipts.proofsOf(own, payment)),
                                () -> reportUnbooked(own, ref.paymentId(), "No payment owns this deposit address"))));
    }

    /** Goes back to the transactions whose receipts could not be had. */
    void retryUnread(Pass pass, Supplier<Map<Address, Watch>> watchList) {
        for (Finding finding : ports.keys().findings().open()) {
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
    private void retry(Pass pass, Finding finding, Transfer unread, Supplier<Map<Address, Watch>> watchList) {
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
                                    || log.to().equals(pass.chain().network().escrowWallet()))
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
        ports.keys().findings().clear(finding.id());
    }

    private boolean seemsDropped(Pass pass, Finding finding, Transfer unread) {
        return ports.surroundings().now().isAfter(finding.foundAt().plus(WAIT_FOR_RECEIPT))
                && pass
                        .chain()
                        .incoming(Set.of(unread.to()), unread.blockNumber(), unread.blockNumber())
                        .transfers()
                        .stream()
                        .noneMatch(log -> log.id().txHash().equals(unread.id().txHash()));
    }

    /** Shows transfers that are not final. One per sender and address is enough, and bounds the work of a flood. */
    void sight(Pass pass, Map<Address, Watch> watched, List<Transfer> unfinal) {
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
                        .ifPresent(payment -> booking.sight(Pass.COMMAND, payment, transfer, pass.tip()))));
    }

    /** One damaged order must not stop the chain's cursor. Any other failure does, so that the range is read again. */
    void guarded(List<Transfer> transfers, @Nullable String paymentId, Runnable work) {
        try {
            work.run();
        } catch (BrokenJournal broken) {
            reportUnbooked(transfers, paymentId, String.valueOf(broken.getMessage()));
        }
    }

    private void bookDirect(Pass pass, Proof proof) {
        Transfer transfer = proof.transfer();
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

    private Optional<Payment> ownerOf(Pass pass, Map<Address, Watch> watched, Transfer unfinal) {
        Watch watch = watched.get(unfinal.to());
        if (watch != null) return orders.find(watch.payment());
        if (!isDirect(unfinal, watched)) return Optional.empty();
        return pass.chain().receipt(unfinal.id().txHash()).flatMap(receipt -> ownerOf(new Proof(unfinal, receipt)));
    }

    private Optional<Payment> ownerOf(Proof toEscrowWallet) {
        return referenced.ownerOf(toEscrowWallet).or(() -> walletTransfers.ownerOf(toEscrowWallet.transfer()));
    }

    private boolean isDirect(Transfer toEscrowWallet, Map<Address, Watch> watched) {
        return !watched.containsKey(toEscrowWallet.from()) && walletTransfers.isNewMoney(toEscrowWallet);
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

    /** The receipts of one batch. One that no node gives is noted as a finding, which later passes come back to. */
    private final class Receipts {
        private final Pass pass;
        private final Map<TxHash, Optional<Receipt>> fetched = new HashMap<>();

        Receipts(Pass pass) {
            this.pass = pass;
        }

        List<Proof> proofsOf(List<Transfer> logs, Payment payment) {
            return logs.stream()
                    .filter(log -> !payment.hasReceived(log.id()))
                    .flatMap(log -> proofOf(log).stream())
                    .toList();
        }

        Optional<Proof> proofOf(Transfer log) {
            return fetched.computeIfAbsent(log.id().txHash(), txHash -> fetch(log))
                    .map(receipt -> Proof.of(log, receipt));
        }

        private Optional<Receipt> fetch(Transfer log) {
            try {
                return Optional.of(Proof.receiptBehind(pass.chain(), log));
            } catch (ChainUnavailable unread) {
                // If it is the whole chain that is down, this throws too, and the cursor waits.
                pass.chain().block(log.blockNumber());
                ports.keys()
                        .findings()
                        .report(Finding.about(
                                log,
                                Finding.Kind.UNREAD_TRANSACTION,
                                "No node gives its receipt; the poller keeps trying",
                                null,
                                ports.surroundings().now()));
                return Optional.empty();
            }
        }
    }
}
