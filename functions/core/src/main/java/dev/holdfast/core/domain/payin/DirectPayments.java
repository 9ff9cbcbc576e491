package dev.holdfast.core.domain.payin;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Proof;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Payment;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Rules for transfers straight to the escrow wallet, where everyone pays the same address. */
public final class DirectPayments {
    private DirectPayments() {}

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

    /** Leaves out floods of dust to the escrow wallets, which the audit shows as excess. */
    public static List<Transfer> withoutFloods(List<Transfer> transfers, List<Address> wallets) {
        Set<Transfer> flood =
                DustRules.inFloods(transfers.stream().filter(transfer -> wallets.contains(transfer.to())));
        return transfers.stream().filter(transfer -> !flood.contains(transfer)).toList();
    }

    public static boolean isSigned(Payment payment, Proof proof) {
        return payment.payers().contains(proof.transfer().from());
    }

    public static boolean awaits(Payment payment, Transfer transfer) {
        Money rest = payment.terms().expected().above(payment.funds().in(Account.HELD));
        return payment.isOpen()
                && transfer.amount().equals(rest)
                && transfer.blockNumber() >= payment.rail().firstBlock();
    }

    /**
     * Which transfers of one transaction pay the payment: its {@code own} claims, and those {@code free} that it needs.
     */
    public static List<Proof> transfersFor(Payment payment, List<Proof> own, List<Proof> free) {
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
        boolean signedOnly = own.stream().anyMatch(proof -> isSigned(payment, proof));
        List<Proof> usable = free.stream()
                .filter(proof -> !signedOnly || isSigned(payment, proof))
                .toList();
        return Stream.concat(own.stream(), choose(payment, usable, missing).stream())
                .toList();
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
}
