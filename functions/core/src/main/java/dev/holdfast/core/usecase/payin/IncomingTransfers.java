package dev.holdfast.core.usecase.payin;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Proof;
import dev.holdfast.core.domain.chain.Receipt;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.TransferId;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.PaymentRef;
import dev.holdfast.core.domain.payin.DirectPayments;
import dev.holdfast.core.domain.payin.DustRules;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.port.store.Directory;
import dev.holdfast.core.port.store.DustStore;
import dev.holdfast.core.port.store.Findings;
import dev.holdfast.core.port.store.TransferClaims;
import dev.holdfast.core.usecase.journal.Orders;
import dev.holdfast.core.usecase.transfer.TransferNumbering;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Reads from a final receipt what it pays to one of our addresses, under ids that last. */
public record IncomingTransfers(
        TransferNumbering numbering,
        Orders orders,
        Directory directory,
        DustStore dustStore,
        TransferClaims claims,
        Findings findings) {
    /** What reaches the payment's receiver. A flood of dust keeps the receipt's numbers, since only its sum is booked. */
    public List<Proof> to(Payment payment, Receipt receipt) {
        Address receiver = payment.rail().receiver();
        if (!payment.rail().hasOwnAddress()) return toWallet(receiver, receipt, payment.unpinnedTransfers());
        List<Proof> logged = Proof.in(receipt, receiver);
        if (logged.isEmpty()) return logged;
        Set<Transfer> flood = DustRules.inFloods(logged.stream().map(Proof::logged));
        List<Proof> single = numbering.proofs(
                receipt,
                log -> log.to().equals(receiver) && !flood.contains(log),
                () -> Stream.of(
                                payment.unpinnedTransfers(),
                                dustOnRecord(payment, logged),
                                bookedUnderTheirIds(
                                        logged.stream().map(Proof::logged).filter(log -> !flood.contains(log))))
                        .flatMap(transfers -> transfers));
        return Stream.concat(single.stream(), logged.stream().filter(proof -> flood.contains(proof.logged())))
                .toList();
    }

    /** What reaches an escrow wallet, apart from floods of dust. */
    public List<Proof> toWallet(Address wallet, Receipt receipt) {
        return toWallet(wallet, receipt, Stream.empty());
    }

    private List<Proof> toWallet(Address wallet, Receipt receipt, Stream<Transfer> booked) {
        Set<Transfer> wanted = new LinkedHashSet<>(DirectPayments.withoutFloods(
                Proof.in(receipt, wallet).stream().map(Proof::logged).toList(), List.of(wallet)));
        return numbering.proofs(
                receipt,
                wanted::contains,
                () -> Stream.of(
                                booked,
                                bookedForSenders(wanted),
                                bookedUnderTheirIds(wanted.stream()),
                                inReview(receipt))
                        .flatMap(transfers -> transfers));
    }

    private Stream<Transfer> dustOnRecord(Payment payment, List<Proof> proofs) {
        if (proofs.stream()
                .noneMatch(proof -> DustRules.isSmall(payment, proof.logged().amount()))) return Stream.empty();
        TransferId any = proofs.get(0).logged().id();
        return dustStore.addedFrom(payment.id(), any.network(), any.txHash()).stream();
    }

    private Stream<Transfer> bookedForSenders(Set<Transfer> logs) {
        return logs.stream()
                .map(Transfer::from)
                .distinct()
                .flatMap(sender -> directory.paymentsOfPayer(sender).stream())
                .flatMap(ref -> orders.find(ref).stream())
                .flatMap(Payment::unpinnedTransfers);
    }

    /** An index that a node gives one log can be what another of the transaction was booked under. */
    private Stream<Transfer> bookedUnderTheirIds(Stream<Transfer> logs) {
        return logs.flatMap(log -> claims.find(log.id()).stream())
                .map(claim -> new PaymentRef(claim.order(), claim.owner()))
                .distinct()
                .flatMap(ref -> orders.find(ref).stream())
                .flatMap(Payment::unpinnedTransfers);
    }

    /** An earlier release dismissed transfers without claiming them, so that is made up for here. */
    private Stream<Transfer> inReview(Receipt receipt) {
        String prefix = Finding.idPrefix(Finding.Kind.UNCLAIMED_TRANSFER, receipt);
        // Open ones first, so that one which is being dismissed shows in at least one of the two.
        List<Transfer> open = transfersOf(findings.open(prefix));
        List<Transfer> dismissed = transfersOf(findings.dismissed(prefix));
        dismissed.forEach(transfer -> claims.claim(transfer.id(), TransferClaims.Claim.DISMISSED));
        return Stream.concat(dismissed.stream(), open.stream());
    }

    private static List<Transfer> transfersOf(List<Finding> found) {
        return found.stream()
                .flatMap(finding -> Stream.ofNullable(finding.transfer()))
                .toList();
    }
}
