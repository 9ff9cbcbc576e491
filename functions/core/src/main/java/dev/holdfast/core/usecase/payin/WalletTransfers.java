package dev.holdfast.core.usecase.payin;

import dev.holdfast.core.domain.chain.Proof;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.PaymentRef;
import dev.holdfast.core.domain.payin.DirectPayments;
import dev.holdfast.core.domain.payin.DustRules;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.port.chain.Chains;
import dev.holdfast.core.port.store.Alias;
import dev.holdfast.core.port.store.Cursors;
import dev.holdfast.core.port.store.Directory;
import dev.holdfast.core.port.store.Findings;
import dev.holdfast.core.port.store.TransferClaims;
import dev.holdfast.core.usecase.journal.Orders;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Decides whose a transfer straight to the escrow wallet is. Everyone pays the same address there and every hash is
 * public, so only the sender's signature, or an admin, ties a transfer to a payment.
 */
public record WalletTransfers(
        Orders orders,
        Chains chains,
        Directory directory,
        TransferClaims claims,
        Cursors cursors,
        Findings findings,
        InstantSource clock) {
    /**
     * False for the escrow's own money moving, for anything from before this deployment, and for what is on record
     * already.
     */
    public boolean isNewMoney(Transfer transfer) {
        return !chains.of(transfer.amount().asset()).network().wallets().contains(transfer.from())
                && cursors.find(transfer.id().network())
                        .filter(cursor -> transfer.blockNumber() >= cursor.firstBlock())
                        .isPresent()
                && directory.ownerOfDepositAddress(transfer.from()).isEmpty()
                && claims.findWholeTransaction(transfer.id(), transfer.to()).isEmpty();
    }

    /**
     * The payment that claimed it, else the one whose buyer named it, else the only open one that it pays exactly.
     * A guess could fund an order that the buyer has abandoned, so anything else waits for the buyer or an admin.
     */
    public Optional<Payment> ownerOf(Transfer transfer) {
        Optional<TransferClaims.Claim> claim = claims.find(transfer.id());
        if (claim.isPresent())
            return orders.find(new PaymentRef(claim.get().order(), claim.get().owner()));

        List<Payment> signedFor = directory.paymentsOfPayer(transfer.from()).stream()
                .flatMap(ref -> orders.find(ref).stream())
                .filter(payment -> payment.payers().contains(transfer.from())
                        && payment.rail().receiver().equals(transfer.to()))
                .toList();
        Optional<Payment> named = signedFor.stream()
                .filter(payment ->
                        payment.claimedTxHash().equals(Optional.of(transfer.id().txHash())))
                .findFirst();
        if (named.isPresent()) return named;
        List<Payment> awaiting = signedFor.stream()
                .filter(payment -> DirectPayments.awaits(payment, transfer))
                .toList();
        return awaiting.size() == 1
                ? Optional.of(awaiting.get(0)).filter(payment -> !isNamedForAnother(payment, transfer))
                : Optional.empty();
    }

    /** The transfers of one transaction that are, or could become, this payment's. */
    List<Proof> claimable(Payment payment, List<Proof> proofs) {
        List<Proof> own = new ArrayList<>();
        List<Proof> free = new ArrayList<>();
        for (Proof proof : proofs) {
            if (!isNewMoney(proof.transfer())) continue;
            Optional<TransferClaims.Claim> claim = claims.find(proof.transfer().id());
            if (claim.isEmpty()) free.add(proof);
            else if (claim.get().owner().equals(payment.id())) own.add(proof);
        }
        return DirectPayments.transfersFor(payment, own, free);
    }

    /** Amounts under a token are left out, or anyone could bury the review queue. The audit shows them as excess. */
    public void sendToReview(Transfer transfer, @Nullable String claimedBy) {
        if (DustRules.isSmall(transfer.amount())) return;
        findings.report(Finding.about(
                transfer,
                Finding.Kind.UNCLAIMED_TRANSFER,
                "Its sender signed for no payment",
                claimedBy,
                clock.instant()));
    }

    public void leaveReview(Transfer transfer) {
        findings.clear(
                Finding.idOf(Finding.Kind.UNCLAIMED_TRANSFER, transfer.id().toString()));
    }

    /** A claim that is already this payment's was made by someone entitled to make it. */
    boolean isClaimedBy(Payment payment, Transfer transfer) {
        return claims.find(transfer.id())
                .filter(claim -> claim.owner().equals(payment.id()))
                .isPresent();
    }

    private boolean isNamedForAnother(Payment payment, Transfer transfer) {
        return directory
                .find(Alias.ofNamedTransaction(
                        payment.terms().buyerId(), transfer.id().txHash()))
                .filter(named -> !named.paymentId().equals(payment.id()))
                .isPresent();
    }
}
