package dev.holdfast.core.audit;

import dev.holdfast.core.Ports;
import dev.holdfast.core.chain.Transfer;
import dev.holdfast.core.journal.BrokenJournal;
import dev.holdfast.core.keys.Finding;
import dev.holdfast.core.keys.Keys;
import dev.holdfast.core.keys.Task;
import dev.holdfast.core.order.ImportedTransfers;
import dev.holdfast.core.order.Order;
import dev.holdfast.core.order.Orders;
import dev.holdfast.core.payout.OutflowClaims;

/**
 * A finding and the commit that resolves it are two writes, so a crash or a race can leave one in review after its cause
 * is gone. Each audit looks for those.
 */
final class StaleFindings {
    private final Keys keys;
    private final Orders orders;
    private final OutflowClaims outflows;

    StaleFindings(Ports ports) {
        this.keys = ports.keys();
        this.orders = new Orders(ports);
        this.outflows = new OutflowClaims(ports);
    }

    void clear() {
        for (Finding finding : keys.findings().open()) {
            // It stands for a whole transaction and names only one log, so only the poller can tell when it is over.
            if (finding.kind() == Finding.Kind.UNREAD_TRANSACTION) continue;
            Transfer transfer = finding.transfer();
            String paymentId = finding.paymentId();
            try {
                if (transfer != null && (isBooked(transfer) || isImported(transfer)))
                    keys.findings().clear(finding.id());
                else if (finding.kind() == Finding.Kind.MISSING_TRANSFER && paymentId != null) compareAgain(paymentId);
                else if (finding.kind() == Finding.Kind.PROVIDER_DISAGREES && paymentId != null && isFunded(paymentId))
                    keys.findings().clear(finding.id());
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

    private boolean isImported(Transfer transfer) {
        return ImportedTransfers.claimOn(keys.claims(), transfer.id(), transfer.to())
                .isPresent();
    }

    private boolean isBooked(Transfer transfer) {
        return keys.claims()
                        .find(transfer.id())
                        .flatMap(claim -> orders.read(claim.order()).findPayment(claim.owner()))
                        .filter(payment -> payment.hasReceived(transfer.id()))
                        .isPresent()
                || outflows.claimantOf(transfer)
                        .filter(instruction -> instruction.isSettledBy(transfer))
                        .isPresent();
    }

    /** The expiry is what compares a deposit address with the books, and clears the finding if they agree. */
    private void compareAgain(String paymentId) {
        orders.containing(paymentId)
                .flatMap(order -> order.findPayment(paymentId))
                .ifPresent(payment -> keys.agenda().add(Task.expiry(payment.orderId(), payment.terms())));
    }
}
