package dev.holdfast.core.domain.order;

import dev.holdfast.core.domain.chain.TransferId;
import java.util.Optional;
import java.util.stream.Stream;

/** An old record names a transaction but no log, so the real logs must be kept from being booked beside it. */
public final class ImportedTransfers {
    private ImportedTransfers() {}

    /** Whether booking {@code arrival} would count money again that this order's records have counted. */
    public static boolean repeats(Order order, Payment payment, Arrival arrival) {
        TransferId id = arrival.transfer().id();
        // An invoice can change hands between a report and its commit, and each holder has its own id for a deposit.
        if (id.isReported() && sharingInvoiceWith(payment, order).anyMatch(other -> other.hasReceivedIn(id.txHash())))
            return true;
        // An invoice can have been paid in parts, of which the old record names one.
        return payment.hasImportedReceipt()
                && payment.rail().hasOwnAddress()
                && !arrival.minedAt().isAfter(payment.origin().orElseThrow().updatedAt());
    }

    /** The order's other attempts on the same invoice. */
    public static Stream<Payment> sharingInvoiceWith(Payment payment, Order order) {
        Optional<String> externalId = payment.origin().map(Origin::externalId);
        return order.payments().stream()
                .filter(other -> externalId.isPresent()
                        && !other.id().equals(payment.id())
                        && other.origin().map(Origin::externalId).equals(externalId));
    }
}
