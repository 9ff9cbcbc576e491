package dev.holdfast.core.usecase.payin;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Proof;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.order.Access;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.PaymentRef;
import dev.holdfast.core.domain.order.Sighting;
import dev.holdfast.core.domain.payin.DirectPayments;
import dev.holdfast.core.domain.payin.PaymentEdits;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.chain.Chains;
import dev.holdfast.core.port.store.Alias;
import dev.holdfast.core.port.store.Directory;
import dev.holdfast.core.usecase.journal.Orders;
import dev.holdfast.core.usecase.payin.ReportedTransactions.Verdict;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Takes what callers say about a payment: a hash, which only says where to look, or the paying wallet's signature. */
public record Hints(Orders orders, Chains chains, ReportedTransactions transactions, Directory directory) {

    /** Books or shows the transaction's transfers to the payment; refuses if it has none. */
    public Payment report(Command command, String paymentId, TxHash txHash, @Nullable String network) {
        Payment payment = orders.payment(command.actor(), paymentId);
        Optional<Payment> answered = orders.firstAnswer(payment, command);
        if (answered.isPresent()) return answered.get();
        ReportedTransactions.requireReadable(payment);
        Chain chain = network == null ? chains.of(payment.asset()) : chains.named(network);
        Verdict verdict = transactions.checkAndBook(command.withoutKey(), payment, chain, txHash);
        if (verdict == Verdict.NOT_FOUND && !chain.isPending(txHash)) {
            throw Refusal.mismatch(
                    "tx_mismatch", "No node of " + chain.network().name() + " knows this transaction");
        }
        if (verdict == Verdict.PAYS_NOTHING)
            throw Refusal.mismatch("tx_mismatch", "This transaction does not pay this payment");
        boolean isClaim = verdict != Verdict.BOOKED && Access.speaksForBuyer(command.actor(), payment);
        return orders.updateOnEvidence(
                paymentId,
                command,
                (order, current, now) -> claiming(command.actor(), current, null, isClaim ? txHash : null));
    }

    /** The same check for a caller who is nobody in particular, and is told nothing. */
    public void reportAnonymously(String source, String paymentId, TxHash txHash) {
        orders.containing(paymentId)
                .flatMap(order -> order.findPayment(paymentId))
                .filter(payment -> !payment.rail().providerIsEvidence())
                .ifPresent(payment ->
                        transactions.checkAndBook(Command.system(source), payment, chains.of(payment.asset()), txHash));
    }

    /** Looks again at the transaction that is known for a payment, if there is one. */
    public Payment recheck(Command command, String paymentId) {
        Payment payment = orders.payment(command.actor(), paymentId);
        Optional<TxHash> known = payment.sighting().map(Sighting::txHash).or(payment::claimedTxHash);
        if (known.isEmpty() || payment.rail().providerIsEvidence()) return payment;
        transactions.checkAndBook(command.withoutKey(), payment, chains.of(payment.asset()), known.get());
        return orders.payment(command.actor(), paymentId);
    }

    /** Notes what the buyer says about a direct payment, before anything is proven. */
    public Payment noteClaim(Command command, String paymentId, @Nullable Address wallet, @Nullable TxHash txHash) {
        return orders.updateOnEvidence(paymentId, command.withoutKey(), (order, payment, now) -> {
            Access.require(Access.speaksForBuyer(command.actor(), payment), "the buyer");
            return claiming(command.actor(), payment, wallet, txHash);
        });
    }

    /**
     * Takes a wallet's signature over the payment's claim message.
     *
     * @param candidates who may have signed, besides the wallet and transaction that the buyer named
     */
    public Payment provePayer(Command command, String paymentId, String signature, List<Address> candidates) {
        orders.updateOnEvidence(paymentId, command, (order, payment, now) -> {
            Access.require(Access.speaksForBuyer(command.actor(), payment), "the buyer");
            if (!payment.rail().isDirect())
                throw Refusal.conflict("not_direct", "Only a direct wallet payment needs a signature");
            Address payer = signer(payment, signature, candidates);
            if (!PaymentEdits.provePayer(payment, command.actor(), payer).changesNothing())
                directory.addPayer(payer, PaymentRef.to(payment));
            return (latest, current, at) -> PaymentEdits.provePayer(current, command.actor(), payer);
        });
        return recheck(command, paymentId);
    }

    private Orders.RuleAbout<Payment> claiming(
            Actor actor, Payment payment, @Nullable Address wallet, @Nullable TxHash txHash) {
        if (txHash != null
                && !PaymentEdits.claimPayer(payment, actor, wallet, txHash).changesNothing())
            directory.alias(Alias.ofNamedTransaction(payment.terms().buyerId(), txHash), PaymentRef.to(payment));
        return (order, current, now) -> PaymentEdits.claimPayer(current, actor, wallet, txHash);
    }

    private Address signer(Payment payment, String signature, List<Address> candidates) {
        Chain chain = chains.of(payment.asset());
        List<Address> named = new ArrayList<>(payment.claimedWallet().stream().toList());
        payment.claimedTxHash()
                .flatMap(chain::receipt)
                .ifPresent(receipt -> Proof.in(receipt, payment.rail().receiver())
                        .forEach(proof -> named.add(proof.transfer().from())));
        return Stream.concat(named.stream(), candidates.stream())
                .distinct()
                .filter(wallet -> chain.isSignedBy(wallet, DirectPayments.claimMessage(payment), signature))
                .findFirst()
                .orElseThrow(() -> Refusal.mismatch(
                        "bad_signature", "The signature is not the paying wallet's over this payment's claimMessage"));
    }
}
