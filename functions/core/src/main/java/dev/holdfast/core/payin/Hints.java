package dev.holdfast.core.payin;

import dev.holdfast.core.Policy;
import dev.holdfast.core.Ports;
import dev.holdfast.core.Refusal;
import dev.holdfast.core.chain.Address;
import dev.holdfast.core.chain.Chain;
import dev.holdfast.core.chain.Receipt;
import dev.holdfast.core.chain.Tip;
import dev.holdfast.core.chain.Transfer;
import dev.holdfast.core.chain.TxHash;
import dev.holdfast.core.journal.Actor;
import dev.holdfast.core.journal.Command;
import dev.holdfast.core.journal.Decision;
import dev.holdfast.core.keys.Alias;
import dev.holdfast.core.keys.PaymentRef;
import dev.holdfast.core.keys.Task;
import dev.holdfast.core.order.Access;
import dev.holdfast.core.order.OrderFact;
import dev.holdfast.core.order.Orders;
import dev.holdfast.core.order.Payment;
import dev.holdfast.core.order.PaymentFact;
import dev.holdfast.core.order.PaymentFact.PayerClaimed;
import dev.holdfast.core.order.PaymentFact.PayerProven;
import dev.holdfast.core.order.Sighting;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks a transaction that somebody says pays a payment. The hash only says where to look. */
public final class Hints {
    private final Ports ports;
    private final Orders orders;
    private final Booking booking;
    private final WalletTransfers walletTransfers;
    private final ReferencedTransfers referenced;

    public Hints(Ports ports, Policy policy) {
        this.ports = ports;
        this.orders = new Orders(ports);
        this.booking = new Booking(ports, policy);
        this.walletTransfers = new WalletTransfers(ports);
        this.referenced = new ReferencedTransfers(ports);
    }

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

    /** Books or shows the transaction's transfers to the payment; refuses if it has none. */
    public Payment report(Command command, String paymentId, TxHash txHash, @Nullable String network) {
        Payment payment = orders.payment(command.actor(), paymentId);
        Optional<Payment> answered = orders.firstAnswer(payment, command);
        if (answered.isPresent()) return answered.get();
        requireReadable(payment);
        Chain chain = network == null
                ? ports.chains().of(payment.asset())
                : ports.chains().named(network);
        Verdict verdict = look(command.withoutKey(), payment, chain, txHash);
        if (verdict == Verdict.NOT_FOUND && !chain.isPending(txHash)) {
            throw Refusal.mismatch(
                    "tx_mismatch", "No node of " + chain.network().name() + " knows this transaction");
        }
        if (verdict == Verdict.PAYS_NOTHING)
            throw Refusal.mismatch("tx_mismatch", "This transaction does not pay this payment");
        return orders.update(
                paymentId,
                command,
                (order, current, now) -> verdict == Verdict.BOOKED || !speaksForBuyer(command.actor(), current)
                        ? Decision.nothing()
                        : claim(current, null, txHash));
    }

    /** The same check for a caller who is nobody in particular, and is told nothing. */
    public void reportAnonymously(String source, String paymentId, TxHash txHash) {
        orders.containing(paymentId)
                .flatMap(order -> order.findPayment(paymentId))
                .filter(payment -> !payment.rail().providerIsEvidence())
                .ifPresent(payment ->
                        look(Command.system(source), payment, ports.chains().of(payment.asset()), txHash));
    }

    /** Looks again at the transaction that is known for a payment, if there is one. */
    public Payment recheck(Command command, String paymentId) {
        Payment payment = orders.payment(command.actor(), paymentId);
        Optional<TxHash> known = payment.sighting().map(Sighting::txHash).or(payment::claimedTxHash);
        if (known.isEmpty() || payment.rail().providerIsEvidence()) return payment;
        look(command.withoutKey(), payment, ports.chains().of(payment.asset()), known.get());
        return orders.payment(command.actor(), paymentId);
    }

    /** Notes what the buyer says about a direct payment, before anything is proven. */
    public Payment noteClaim(Command command, String paymentId, @Nullable Address wallet, @Nullable TxHash txHash) {
        return orders.update(paymentId, command.withoutKey(), (order, payment, now) -> {
            Access.require(speaksForBuyer(command.actor(), payment), "the buyer");
            return claim(payment, wallet, txHash);
        });
    }

    /**
     * Takes a wallet's signature over the payment's claim message.
     *
     * @param candidates who may have signed, besides the wallet and transaction that the buyer named
     */
    public Payment provePayer(Command command, String paymentId, String signature, List<Address> candidates) {
        Payment proven = orders.update(paymentId, command, (order, payment, now) -> {
            Access.require(speaksForBuyer(command.actor(), payment), "the buyer");
            if (!payment.rail().isDirect())
                throw Refusal.conflict("not_direct", "Only a direct wallet payment needs a signature");
            Address payer = signer(payment, signature, candidates);
            if (payment.payers().contains(payer)) return Decision.nothing();
            IntentRules.requireEditable(payment);
            ports.keys().directory().addPayer(payer, PaymentRef.to(payment));
            return Decision.of(new PayerProven(paymentId, payer));
        });
        return recheck(command, proven.id());
    }

    /** An admin ties an unsigned transfer to the payment. If it is too little or too late, {@code accept} follows. */
    public Payment assign(Command command, Payment payment, TxHash txHash, String reason) {
        command.actor().require(Actor.Role.ADMIN);
        requireReadable(payment);
        Chain chain = ports.chains().of(payment.asset());
        Tip tip = chain.tip();
        List<Proof> proofs = chain.receipt(txHash)
                .map(receipt -> assignable(payment, receipt))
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

    /** Does whatever the chain now justifies. It is safe to repeat, and the poller repeats it until it is over. */
    public Verdict look(Command command, Payment payment, Chain chain, TxHash txHash) {
        Tip tip = chain.tip();
        Optional<Receipt> receipt = chain.receipt(txHash);
        if (receipt.isEmpty()) return Verdict.NOT_FOUND;
        List<Proof> paying = paying(payment, receipt.get());
        if (paying.isEmpty()) return Verdict.PAYS_NOTHING;
        // Someone entitled to has tied this transaction to the payment, so its other signed transfers need no naming.
        boolean begun =
                payment.rail().isDirect() && paying.stream().anyMatch(proof -> ownsClaim(payment, proof.transfer()));
        List<Proof> proofs = paying.stream()
                .filter(proof ->
                        !begun || WalletTransfers.isSigned(payment, proof) || ownsClaim(payment, proof.transfer()))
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
        ports.keys().agenda().add(follow(payment, receipt.get()));
        booking.sight(command, payment, proofs.get(0).transfer(), tip);
        return Verdict.NOT_FINAL;
    }

    private Payment bookFinal(Command command, Payment payment, Chain chain, Tip tip, List<Proof> proofs) {
        // The scan may be past this block, so if we stop between claim and commit only this task will finish the job.
        Task task = follow(payment, proofs.get(0).receipt());
        ports.keys().agenda().add(task);
        Payment booked = booking.book(command, payment, chain, tip, proofs);
        if (!payment.rail().hasOwnAddress()) proofs.forEach(proof -> walletTransfers.leaveReview(proof.transfer()));
        return booked;
    }

    private Task follow(Payment payment, Receipt receipt) {
        String network = receipt.transfers().get(0).id().network();
        // One task per transaction and hour, however often it is reported.
        Instant hour = ports.surroundings().now().truncatedTo(ChronoUnit.HOURS);
        return Task.follow(payment, network, receipt.hash(), hour);
    }

    private List<Proof> paying(Payment payment, Receipt receipt) {
        if (payment.rail().hasOwnAddress() || payment.rail().isDirect()) return assignable(payment, receipt);
        return reaching(payment, receipt).stream()
                .filter(proof -> referenced.pays(payment, proof) || ownsClaim(payment, proof.transfer()))
                .toList();
    }

    private static List<Proof> reaching(Payment payment, Receipt receipt) {
        List<Proof> proofs = Proof.in(receipt, payment.rail().receiver());
        if (payment.rail().hasOwnAddress()) return proofs;
        return WalletTransfers.withoutFloods(
                        proofs.stream().map(Proof::transfer).toList(),
                        payment.rail().receiver())
                .stream()
                .map(transfer -> new Proof(transfer, receipt))
                .toList();
    }

    /** A transfer under another payment's reference is that payment's, whoever signs for it. */
    private List<Proof> assignable(Payment payment, Receipt receipt) {
        List<Proof> proofs = reaching(payment, receipt);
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
        boolean named = (reporter.role() != Actor.Role.SYSTEM && speaksForBuyer(reporter, payment))
                || payment.claimedTxHash().equals(Optional.of(transfer.id().txHash()));
        return payment.payers().contains(transfer.from())
                && (named
                        || walletTransfers
                                .ownerOf(transfer)
                                .filter(owner -> owner.id().equals(payment.id()))
                                .isPresent());
    }

    /** A claim that is already this payment's was made by someone entitled to make it. */
    private boolean ownsClaim(Payment payment, Transfer transfer) {
        return ports.keys()
                .claims()
                .find(transfer.id())
                .filter(claim -> claim.owner().equals(payment.id()))
                .isPresent();
    }

    private static void requireReadable(Payment payment) {
        if (payment.rail().providerIsEvidence())
            throw Refusal.mismatch("tx_mismatch", "Only the provider can confirm a transaction in " + payment.asset());
    }

    private Address signer(Payment payment, String signature, List<Address> candidates) {
        Chain chain = ports.chains().of(payment.asset());
        List<Address> named = new ArrayList<>(payment.claimedWallet().stream().toList());
        payment.claimedTxHash()
                .flatMap(chain::receipt)
                .ifPresent(receipt -> Proof.in(receipt, payment.rail().receiver())
                        .forEach(proof -> named.add(proof.transfer().from())));
        return Stream.concat(named.stream(), candidates.stream())
                .distinct()
                .filter(wallet -> chain.isSignedBy(wallet, WalletTransfers.claimMessage(payment), signature))
                .findFirst()
                .orElseThrow(() -> Refusal.mismatch(
                        "bad_signature", "The signature is not the paying wallet's over this payment's claimMessage"));
    }

    private Decision<OrderFact> claim(Payment payment, @Nullable Address wallet, @Nullable TxHash txHash) {
        boolean known = (wallet == null || payment.claimedWallet().equals(Optional.of(wallet)))
                && (txHash == null || payment.claimedTxHash().equals(Optional.of(txHash)));
        if (known || !payment.rail().isDirect()) return Decision.nothing();
        IntentRules.requireEditable(payment);
        if (txHash != null)
            ports.keys()
                    .directory()
                    .alias(Alias.ofNamedTransaction(payment.terms().buyerId(), txHash), PaymentRef.to(payment));
        return Decision.of(new PayerClaimed(payment.id(), wallet, txHash));
    }

    private static boolean speaksForBuyer(Actor actor, Payment payment) {
        return actor.isStaff() || Access.isBuyer(actor, payment) || Access.holdsLink(actor, payment);
    }
}
