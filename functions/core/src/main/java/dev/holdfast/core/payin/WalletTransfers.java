package dev.holdfast.core.payin;

import dev.holdfast.core.Ports;
import dev.holdfast.core.chain.Address;
import dev.holdfast.core.chain.Transfer;
import dev.holdfast.core.journal.Surroundings;
import dev.holdfast.core.keys.Alias;
import dev.holdfast.core.keys.Finding;
import dev.holdfast.core.keys.Keys;
import dev.holdfast.core.keys.PaymentRef;
import dev.holdfast.core.keys.TransferClaims;
import dev.holdfast.core.ledger.Account;
import dev.holdfast.core.money.Money;
import dev.holdfast.core.order.ImportedTransfers;
import dev.holdfast.core.order.Orders;
import dev.holdfast.core.order.Payment;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Decides whose a transfer straight to the escrow wallet is. Everyone pays the same address there and every hash is
 * public, so only the sender's signature, or an admin, ties a transfer to a payment.
 */
public final class WalletTransfers {
    private final Keys keys;
    private final Surroundings surroundings;
    private final Orders orders;

    public WalletTransfers(Ports ports) {
        this.keys = ports.keys();
        this.surroundings = ports.surroundings();
        this.orders = new Orders(ports);
    }

    /** What the paying wallet signs. */
    public static String claimMessage(Payment payment) {
        return String.join(
                "\n",
                "Count my transfer to the escrow wallet towards this payment.",
                "",
                "Payment: " + payment.id(),
                "Amount: " + payment.terms().expected(),
                "Escrow wallet: " + payment.rail().escrowWallet());
    }

    /** Leaves out floods of dust to the escrow wallet, which the audit shows as excess. */
    public static List<Transfer> withoutFloods(List<Transfer> transfers, Address escrowWallet) {
        Set<Transfer> flood =
                DustRules.floods(transfers.stream()
                                .filter(transfer -> transfer.to().equals(escrowWallet)))
                        .stream()
                        .flatMap(List::stream)
                        .collect(Collectors.toSet());
        return transfers.stream().filter(transfer -> !flood.contains(transfer)).toList();
    }

    /** False for the escrow's own money moving, for anything from before this deployment, and for what was imported. */
    public boolean isNewMoney(Transfer transfer) {
        return !transfer.from().equals(transfer.to())
                && keys.cursors()
                        .find(transfer.id().network())
                        .filter(cursor -> transfer.blockNumber() >= cursor.firstBlock())
                        .isPresent()
                && keys.directory().ownerOfDepositAddress(transfer.from()).isEmpty()
                && ImportedTransfers.claimOn(keys.claims(), transfer.id(), transfer.to())
                        .isEmpty();
    }

    /**
     * The payment that claimed it, else the one whose buyer named it, else the only open one that it pays exactly.
     * A guess could fund an order that the buyer has abandoned, so anything else waits for the buyer or an admin.
     */
    public Optional<Payment> ownerOf(Transfer transfer) {
        Optional<TransferClaims.Claim> claim = keys.claims().find(transfer.id());
        if (claim.isPresent())
            return orders.find(new PaymentRef(claim.get().order(), claim.get().owner()));

        List<Payment> signedFor = keys.directory().paymentsOfPayer(transfer.from()).stream()
                .flatMap(ref -> orders.find(ref).stream())
                .filter(payment -> payment.payers().contains(transfer.from())
                        && payment.rail().receiver().equals(transfer.to()))
                .toList();
        Optional<Payment> named = signedFor.stream()
                .filter(payment ->
                        payment.claimedTxHash().equals(Optional.of(transfer.id().txHash())))
                .findFirst();
        if (named.isPresent()) return named;
        List<Payment> awaiting =
                signedFor.stream().filter(payment -> awaits(payment, transfer)).toList();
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
            Optional<TransferClaims.Claim> claim =
                    keys.claims().find(proof.transfer().id());
            if (claim.isEmpty()) free.add(proof);
            else if (claim.get().owner().equals(payment.id())) own.add(proof);
        }
        if (own.isEmpty()) return choose(payment, free, payment.terms().expected());

        // Claims are written one by one, so a crash can have left some of the payment's transfers without one.
        Money unbooked = payment.asset()
                .sum(own.stream()
                        .map(Proof::transfer)
                        .filter(transfer -> !payment.hasReceived(transfer.id()))
                        .map(Transfer::amount));
        Money missing = payment.terms()
                .expected()
                .above(payment.received(payment.asset()).plus(unbooked));
        if (missing.isZero() || payment.isFunded()) return own;
        if (own.stream().anyMatch(proof -> isSigned(payment, proof))) free.removeIf(proof -> !isSigned(payment, proof));
        own.addAll(choose(payment, free, missing));
        return own;
    }

    private static List<Proof> choose(Payment payment, List<Proof> free, Money wanted) {
        List<Proof> signed =
                free.stream().filter(proof -> isSigned(payment, proof)).toList();
        List<Proof> candidates = signed.isEmpty() ? free : signed;
        // One transaction can pay several orders, so an exact fit leaves the other transfers to them.
        return candidates.stream()
                .filter(proof -> proof.transfer().amount().equals(wanted))
                .findFirst()
                .map(List::of)
                .orElse(candidates);
    }

    static boolean isSigned(Payment payment, Proof proof) {
        return payment.payers().contains(proof.transfer().from());
    }

    /** Amounts under a token are left out, or anyone could bury the review queue. The audit shows them as excess. */
    public void sendToReview(Transfer transfer, @Nullable String claimedBy) {
        if (DustRules.isSmall(transfer.amount())) return;
        keys.findings()
                .report(Finding.about(
                        transfer,
                        Finding.Kind.UNCLAIMED_TRANSFER,
                        "Its sender signed for no payment",
                        claimedBy,
                        surroundings.now()));
    }

    public void leaveReview(Transfer transfer) {
        keys.findings()
                .clear(Finding.idOf(
                        Finding.Kind.UNCLAIMED_TRANSFER, transfer.id().toString()));
    }

    private boolean isNamedForAnother(Payment payment, Transfer transfer) {
        return keys.directory()
                .find(Alias.ofNamedTransaction(
                        payment.terms().buyerId(), transfer.id().txHash()))
                .filter(named -> !named.paymentId().equals(payment.id()))
                .isPresent();
    }

    private static boolean awaits(Payment payment, Transfer transfer) {
        Money rest = payment.terms().expected().above(payment.funds().in(Account.HELD));
        return payment.isOpen()
                && transfer.amount().equals(rest)
                && transfer.blockNumber() >= payment.rail().firstBlock();
    }
}
