package dev.holdfast.core.payin;

import dev.holdfast.core.Ports;
import dev.holdfast.core.chain.TxHash;
import dev.holdfast.core.keys.PaymentRef;
import dev.holdfast.core.order.ExternalIds;
import dev.holdfast.core.order.Orders;
import dev.holdfast.core.order.Origin;
import dev.holdfast.core.order.Payment;
import dev.holdfast.core.provider.PayInStatus;
import dev.holdfast.core.provider.PaymentProvider;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Asks a provider about a payment. An older system may have used one SHKeeper invoice for several attempts, and each of
 * its deposits must count for only one of them.
 */
public final class ProviderInvoices {
    private static final PayInStatus NO_INVOICE = new PayInStatus(false, false, Map.of(), List.of());

    private final Ports ports;
    private final Orders orders;

    public ProviderInvoices(Ports ports) {
        this.ports = ports;
        this.orders = new Orders(ports);
    }

    /** Leaves out the deposits that are another attempt's to take. */
    public PayInStatus statusOf(Payment payment) {
        PaymentProvider provider = ports.providers().get(payment.rail().provider());
        Optional<String> externalId = externalIdOf(payment);
        if (externalId.isEmpty()) return provider.getPayInStatus(payment);
        PayInStatus status = statusUnder(externalId.get(), payment, provider);
        // The importer infers the external id, and the invoice may have been made under the record's own after all.
        return status.recognised() || externalId.get().equals(payment.id())
                ? status
                : statusUnder(payment.id(), payment, provider);
    }

    /** Whether another attempt on the same invoice has booked the transaction, or has it in review. */
    boolean isCountedByAnotherAttempt(Payment payment, TxHash txHash) {
        return externalIdOf(payment).isPresent()
                && otherAttempts(payment)
                        .anyMatch(other -> other.hasReceivedIn(txHash) || isInDoubtOver(other, txHash));
    }

    private Stream<Payment> otherAttempts(Payment payment) {
        return ExternalIds.sharingWith(payment, orders.read(payment.orderId()));
    }

    private PayInStatus statusUnder(String externalId, Payment payment, PaymentProvider provider) {
        Optional<PaymentRef> holder = ExternalIds.holderOf(ports.keys().directory(), externalId);
        if (holder.equals(Optional.of(PaymentRef.to(payment)))) return provider.getInvoiceStatus(externalId);
        Optional<Payment> rival = holder.flatMap(orders::find).filter(other -> logsTellApart(payment, other));
        if (rival.isEmpty()) return NO_INVOICE;
        PayInStatus shared = provider.getInvoiceStatus(externalId);
        return new PayInStatus(
                shared.recognised(),
                shared.paid(),
                shared.details(),
                shared.reports().stream()
                        .filter(report -> report.amount() != null
                                && report.amount().asset().equals(payment.asset()))
                        .filter(report -> cameAfterWhatWasImported(rival.get(), payment, report.txHash()))
                        .toList());
    }

    /** An invoice has an address for each coin, and a holder that goes by logs books only what reaches its own. */
    private static boolean logsTellApart(Payment payment, Payment holder) {
        return !payment.rail().providerIsEvidence()
                && !holder.rail().providerIsEvidence()
                && !holder.rail().receiver().equals(payment.rail().receiver());
    }

    /** An invoice can have been paid in parts and in several coins, all of which its paid records stand for. */
    private boolean cameAfterWhatWasImported(Payment holder, Payment payment, TxHash txHash) {
        Optional<Instant> counted = Stream.concat(Stream.of(holder), otherAttempts(payment))
                .filter(Payment::hasImportedReceipt)
                .map(paid -> paid.origin().orElseThrow().updatedAt())
                .max(Comparator.naturalOrder());
        if (counted.isEmpty()) return true;
        return ports.chains()
                .reading(payment.asset())
                .filter(chain -> txHash.isEvm())
                .flatMap(chain -> chain.receipt(txHash))
                .filter(receipt -> receipt.block().time().isAfter(counted.get()))
                .isPresent();
    }

    private static boolean isInDoubtOver(Payment payment, TxHash txHash) {
        return payment.doubt().isPresent()
                && payment.origin()
                        .map(Origin::transactionHash)
                        .flatMap(TxHash::parse)
                        .equals(Optional.of(txHash));
    }

    private static Optional<String> externalIdOf(Payment payment) {
        return payment.origin().map(Origin::externalId);
    }
}
