package dev.holdfast.intents;

import dev.holdfast.adapters.json.Fields;
import dev.holdfast.adapters.json.MetadataJson;
import dev.holdfast.core.Holdfast;
import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.order.Access;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.payin.DirectPayments;
import dev.holdfast.evm.Signatures;
import java.util.Map;
import java.util.Optional;

/** A caller's changes to a payment, read in full before any is applied. */
record Updates(
        boolean cancels,
        Optional<TxHash> txHash,
        Optional<Address> wallet,
        Optional<String> signature,
        Map<String, String> metadata) {
    static Updates read(Fields body) {
        Optional<String> status = body.optionalText("status");
        if (status.filter(wanted -> !wanted.equalsIgnoreCase("cancelled")).isPresent()) {
            throw Refusal.conflict(
                    "status_not_settable", "A payment's status follows from the chain; only \"cancelled\" can be set");
        }
        return new Updates(
                status.isPresent(),
                body.optionalHash("transactionHash"),
                body.optionalAddress("walletAddress"),
                body.optionalSignature("signature"),
                MetadataJson.callersOwn(body));
    }

    /** The transaction is looked at first, so that a payment which it pays is not cancelled. */
    Payment applyTo(String paymentId, Command command, Holdfast holdfast) {
        Command step = command.withoutKey();
        Payment payment = holdfast.orders().payment(command.actor(), paymentId);
        if (txHash.isPresent()) payment = hint(holdfast, step, payment, txHash.get());
        if (wallet.isPresent()) payment = holdfast.hints().noteClaim(step, paymentId, wallet.get(), null);
        if (signature.isPresent()) {
            // The key that made the signature only counts if the buyer has named no wallet that it could contradict.
            boolean named = payment.claimedWallet().isPresent()
                    || payment.claimedTxHash().isPresent();
            Optional<Address> signer =
                    named ? Optional.empty() : Signatures.signer(DirectPayments.claimMessage(payment), signature.get());
            payment = holdfast.hints()
                    .provePayer(
                            step, paymentId, signature.get(), signer.stream().toList());
        }
        if (cancels) payment = holdfast.intents().cancel(step, paymentId);
        return metadata.isEmpty() ? payment : holdfast.intents().setMetadata(step, paymentId, metadata);
    }

    /** A hash that our nodes have not seen yet, or that pays nothing, must not cost the caller the rest of their update. */
    private static Payment hint(Holdfast holdfast, Command command, Payment payment, TxHash txHash) {
        try {
            return holdfast.hints().report(command, payment.id(), txHash, null);
        } catch (Refusal refusal) {
            if (refusal.kind() != Refusal.Kind.PROOF_MISMATCH) throw refusal;
            return Access.isBuyer(command.actor(), payment)
                    ? holdfast.hints().noteClaim(command, payment.id(), null, txHash)
                    : payment;
        }
    }
}
