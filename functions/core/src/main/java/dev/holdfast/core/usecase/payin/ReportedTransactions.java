package dev.holdfast.core.usecase.payin;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Proof;
import dev.holdfast.core.domain.chain.Receipt;
import dev.holdfast.core.domain.chain.Tip;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.journal.Decision;
import dev.holdfast.core.domain.order.Access;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.PaymentFact;
import dev.holdfast.core.domain.payin.DirectPayments;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.chain.Chains;
import dev.holdfast.core.port.store.Task;
import dev.holdfast.core.port.store.TaskQueue;
import dev.holdfast.core.usecase.journal.Orders;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;

/** Looks one transaction up on the chain, and books or shows what it pays to one payment. */
public record ReportedTransactions(
        Orders orders,
        Chains chains,
        Booking booking,
        IncomingTransfers incoming,
        WalletTransfers walletTransfers,
        ReferencedTransfers referenced,
        TaskQueue tasks,
        InstantSource clock) {

    /** What a look at a transaction came to. */
    public enum Verdict {
        /** No node knows it as mined. */
        NOT_FOUND,
        PAYS_NOTHING,
        /** It pays the escrow wallet, but its sender has not signed for this payment. */
        UNSIGNED,
        NOT_FINAL,
        BOOKED
    }

    /** Does whatever the chain now justifies. It is safe to repeat, and the poller repeats it until it is over. */
    public Verdict checkAndBook(Command command, Payment payment, Chain chain, TxHash txHash) {
        Tip tip = chain.tip();
        Optional<Receipt> receipt = chain.receipt(txHash);
        if (receipt.isEmpty()) return Verdict.NOT_FOUND;
        List<Proof> paying = paying(payment, reaching(payment, receipt.get(), tip));
        if (paying.isEmpty()) return Verdict.PAYS_NOTHING;
        // Someone entitled to has tied this transaction to the payment, so its other signed transfers need no naming.
        boolean begun = payment.rail().isDirect()
                && paying.stream().anyMatch(proof -> walletTransfers.isClaimedBy(payment, proof.transfer()));
        List<Proof> proofs = paying.stream()
                .filter(proof -> !begun
                        || DirectPayments.isSigned(payment, proof)
                        || walletTransfers.isClaimedBy(payment, proof.transfer()))
                .toList();
        if (proofs.stream()
                .allMatch(proof -> payment.hasReceived(proof.transfer().id()))) return Verdict.BOOKED;
        boolean isFinal = tip.isFinal(receipt.get().block().number());

        if (!begun && !proofs.stream().allMatch(proof -> counts(command.actor(), payment, proof.transfer()))) {
            if (isFinal) proofs.forEach(proof -> walletTransfers.sendToReview(proof.transfer(), payment.id()));
            return Verdict.UNSIGNED;
        }
        if (isFinal) {
            bookFinal(command, payment, chain, tip, proofs);
            return Verdict.BOOKED;
        }
        // The poller's scan would miss it if the address is no longer watched.
        tasks.add(follow(payment, receipt.get()));
        booking.sight(command, payment, proofs.get(0).transfer(), tip);
        return Verdict.NOT_FINAL;
    }

    /** An admin ties an unsigned transfer to the payment. If it is too little or too late, {@code accept} follows. */
    public Payment assign(Command command, Payment payment, TxHash txHash, String reason) {
        command.actor().require(Actor.Role.ADMIN);
        requireReadable(payment);
        Chain chain = chains.of(payment.asset());
        Tip tip = chain.tip();
        List<Proof> proofs = chain.receipt(txHash)
                .map(receipt -> assignable(payment, reaching(payment, receipt, tip)))
                .orElse(List.of());
        if (proofs.isEmpty())
            throw Refusal.mismatch(
                    "tx_mismatch", "This transaction has no unclaimed transfer to this payment's address");
        if (!tip.isFinal(proofs.get(0).transfer().blockNumber()))
            throw Refusal.conflict("not_final", "This transaction is not final yet");
        String note = "Assigned " + txHash + ": " + reason;
        orders.update(
                payment.id(),
                command.withoutKey(),
                (order, current, now) -> current.notes().containsValue(note)
                        ? Decision.nothing()
                        : Decision.of(new PaymentFact.Adjusted(current.id(), note)));
        return bookFinal(command.withoutKey(), payment, chain, tip, proofs);
    }

    static void requireReadable(Payment payment) {
        if (payment.rail().providerIsEvidence())
            throw Refusal.mismatch("tx_mismatch", "Only the provider can confirm a transaction in " + payment.asset());
    }

    private Payment bookFinal(Command command, Payment payment, Chain chain, Tip tip, List<Proof> proofs) {
        // The scan may be past this block, so if we stop between claim and commit only this task will finish the job.
        Task task = follow(payment, proofs.get(0).receipt());
        tasks.add(task);
        Payment booked = booking.book(command, payment, chain, tip, proofs);
        if (!payment.rail().hasOwnAddress()) proofs.forEach(proof -> walletTransfers.leaveReview(proof.transfer()));
        return booked;
    }

    private Task follow(Payment payment, Receipt receipt) {
        String network = receipt.transfers().get(0).id().network();
        // One task per transaction and hour, however often it is reported.
        Instant hour = clock.instant().truncatedTo(ChronoUnit.HOURS);
        return Task.follow(payment, network, receipt.hash(), hour);
    }

    private List<Proof> paying(Payment payment, List<Proof> reaching) {
        if (payment.rail().hasOwnAddress() || payment.rail().isDirect()) return assignable(payment, reaching);
        return reaching.stream()
                .filter(proof ->
                        referenced.pays(payment, proof) || walletTransfers.isClaimedBy(payment, proof.transfer()))
                .toList();
    }

    private List<Proof> reaching(Payment payment, Receipt receipt, Tip tip) {
        if (tip.isFinal(receipt.block().number())) return incoming.to(payment, receipt);
        Address receiver = payment.rail().receiver();
        List<Proof> proofs = Proof.in(receipt, receiver);
        if (payment.rail().hasOwnAddress()) return proofs;
        return DirectPayments.withoutFloods(proofs.stream().map(Proof::transfer).toList(), List.of(receiver)).stream()
                .map(transfer -> new Proof(transfer, receipt))
                .toList();
    }

    /** A transfer under another payment's reference is that payment's, whoever signs for it. */
    private List<Proof> assignable(Payment payment, List<Proof> proofs) {
        if (payment.rail().hasOwnAddress()) return proofs;
        return walletTransfers.claimable(
                payment,
                proofs.stream()
                        .filter(proof -> referenced
                                .ownerOf(proof)
                                .map(owner -> owner.id().equals(payment.id()))
                                .orElse(true))
                        .toList());
    }

    /** A wallet can have signed for several payments, and only the buyer may say which of them a transfer is for. */
    private boolean counts(Actor reporter, Payment payment, Transfer transfer) {
        if (!payment.rail().isDirect()) return true;
        boolean named = (reporter.role() != Actor.Role.SYSTEM && Access.speaksForBuyer(reporter, payment))
                || payment.claimedTxHash().equals(Optional.of(transfer.id().txHash()));
        return payment.payers().contains(transfer.from())
                && (named
                        || walletTransfers
                                .ownerOf(transfer)
                                .filter(owner -> owner.id().equals(payment.id()))
                                .isPresent());
    }
}
