package dev.holdfast.core.usecase.audit;

import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.journal.BrokenJournal;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.port.store.Findings;
import dev.holdfast.core.port.store.Task;
import dev.holdfast.core.port.store.TaskQueue;
import dev.holdfast.core.port.store.TransferClaims;
import dev.holdfast.core.usecase.gate.GateFindings;
import dev.holdfast.core.usecase.journal.Orders;
import dev.holdfast.core.usecase.payout.OutflowClaims;
import java.util.function.Predicate;

/**
 * A finding and the commit that resolves it are two writes, so a crash or a race can leave one in review after its cause
 * is gone. Each audit looks for those.
 */
public record StaleFindings(
        Orders orders, OutflowClaims outflows, TransferClaims claims, TaskQueue tasks, Findings findings) {
    void clear() {
        for (Finding finding : findings.open()) {
            // It stands for a whole transaction and names only one log, so only the poller can tell when it is over.
            if (finding.kind() == Finding.Kind.UNREAD_TRANSACTION) continue;
            Transfer transfer = finding.transfer();
            String paymentId = finding.paymentId();
            try {
                if (transfer != null && isExplained(finding, transfer)) findings.clear(finding.id());
                else if (finding.kind() == Finding.Kind.MISSING_TRANSFER && paymentId != null) compareAgain(paymentId);
                else if (finding.kind() == Finding.Kind.PROVIDER_DISAGREES && paymentId != null && isFunded(paymentId))
                    findings.clear(finding.id());
                else if (paymentId != null && isOver(finding, paymentId)) findings.clear(finding.id());
            } catch (BrokenJournal broken) {
                // The audit reports the journal itself, and until it is mended the finding stands.
            }
        }
    }

    private boolean isFunded(String paymentId) {
        return orders.containing(paymentId)
                .flatMap(Order::fundedPayment)
                .filter(payment -> payment.id().equals(paymentId))
                .isPresent();
    }

    private boolean isOnRecord(Transfer transfer) {
        return claims.findWholeTransaction(transfer.id(), transfer.to()).isPresent();
    }

    /** A transfer from the escrow wallet to a deposit address is booked there, and has still left the wallet unasked. */
    private boolean isExplained(Finding finding, Transfer transfer) {
        boolean isSettlement = outflows.claimantOf(transfer)
                .filter(instruction -> instruction.isSettledBy(transfer))
                .isPresent();
        return isSettlement
                || isOnRecord(transfer)
                || (finding.kind() != Finding.Kind.UNEXPLAINED_OUTFLOW && isBooked(transfer));
    }

    private boolean isBooked(Transfer transfer) {
        return claims.find(transfer.id())
                .flatMap(claim -> orders.read(claim.order()).findPayment(claim.owner()))
                .filter(payment -> payment.hasReceived(transfer.id()))
                .isPresent();
    }

    /** For findings about a payout. */
    private boolean isOver(Finding finding, String paymentId) {
        Predicate<Payment> isOver = switch (finding.kind()) {
            case NOT_BACKED, PAYOUT_REFUSED -> payment -> GateFindings.isMoot(finding, payment);
            case UNPROVEN_PAYOUT ->
                payment -> payment.instructions().stream()
                        .noneMatch(instruction ->
                                instruction.isOpen() && finding.id().endsWith(instruction.id()));
            default -> payment -> false;
        };
        return orders.containing(paymentId)
                .flatMap(order -> order.findPayment(paymentId))
                .filter(isOver)
                .isPresent();
    }

    /** The expiry is what compares a deposit address with the books, and clears the finding if they agree. */
    private void compareAgain(String paymentId) {
        orders.containing(paymentId)
                .flatMap(order -> order.findPayment(paymentId))
                .ifPresent(payment -> tasks.add(Task.expiry(payment.orderId(), payment.terms())));
    }
}
