package dev.holdfast.core.usecase.audit;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.journal.BrokenJournal;
import dev.holdfast.core.domain.order.Access;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.port.store.Findings;
import dev.holdfast.core.port.store.TransferClaims;
import dev.holdfast.core.port.store.TransferClaims.Claim;
import dev.holdfast.core.usecase.journal.Orders;
import java.time.InstantSource;
import java.util.Optional;
import java.util.stream.Stream;

/** Takes findings off the review queue, on record. */
public record Reviews(Orders orders, Findings findings, TransferClaims claims, InstantSource clock) {
    public void dismiss(Actor admin, String findingId, String reason) {
        admin.require(Actor.Role.ADMIN);
        if (Stream.of(Finding.Kind.values())
                .anyMatch(kind -> !kind.isDismissible() && findingId.startsWith(Finding.idOf(kind, ""))))
            throw Refusal.conflict(
                    "not_dismissible",
                    "This stays until the audit, the poller or the gate finds that its cause is gone");
        findings.open().stream()
                .filter(finding -> finding.id().equals(findingId))
                .forEach(finding -> prepare(admin, finding));
        if (!findings.dismiss(findingId, admin, reason, clock.instant())) throw Refusal.notFound("finding");
    }

    /** The admin may send an unclaimed transfer back by hand, so from now on it must fund nothing. */
    private void prepare(Actor admin, Finding finding) {
        paymentOf(finding).ifPresent(payment -> Access.requireImpartial(admin, payment));
        Transfer transfer = finding.transfer();
        if (finding.kind() != Finding.Kind.UNCLAIMED_TRANSFER || transfer == null) return;
        Claim claim = claims.claim(transfer.id(), Claim.DISMISSED);
        if (!claim.equals(Claim.DISMISSED))
            throw Refusal.conflict(
                    "not_dismissible",
                    "This transfer now belongs to payment " + claim.owner() + "; do not send it back");
    }

    private Optional<Payment> paymentOf(Finding finding) {
        try {
            return Optional.ofNullable(finding.paymentId())
                    .flatMap(id -> orders.containing(id).flatMap(order -> order.findPayment(id)));
        } catch (BrokenJournal broken) {
            return Optional.empty();
        }
    }
}
