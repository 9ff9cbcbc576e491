package dev.holdfast.providers.rails;

import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.order.ImportedTransfers;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.domain.order.Origin;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.PaymentRef;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.port.chain.Chains;
import dev.holdfast.core.port.provider.Invoices;
import dev.holdfast.core.port.provider.PayInStatus;
import dev.holdfast.core.port.provider.PaymentProvider;
import dev.holdfast.core.port.provider.Providers;
import dev.holdfast.core.port.store.Alias;
import dev.holdfast.core.port.store.Directory;
import dev.holdfast.core.port.store.Journal;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Asks providers about payments. An older system may have used one SHKeeper invoice for several attempts, and each of
 * its deposits must count for only one of them.
 */
public record ProviderInvoices(Providers providers, Chains chains, Directory directory, Journal<OrderFact> journal)
        implements Invoices {
    private static final int LONGEST_ID = 128;

    /** Leads from the id that an older system gave SHKeeper to the attempt that takes the invoice's deposits. */
    public static Alias aliasOf(String externalId) {
        return new Alias("imported:" + externalId);
    }

    /** Several old records can share an id. It leads to only one of them, which takes the invoice's deposits. */
    public static Optional<PaymentRef> holderOf(Directory directory, String externalId) {
        return directory
                .find(aliasOf(externalId))
                .or(() -> Optional.of(externalId)
                        .filter(id -> id.length() <= LONGEST_ID)
                        .flatMap(directory::orderOf)
                        .map(order -> new PaymentRef(order, externalId)));
    }

    /** Request Network names its own id, and SHKeeper ours or the one that an older system gave it. */
    @Override
    public Optional<PaymentRef> find(Provider provider, String subject) {
        return provider == Provider.SHKEEPER
                ? holderOf(directory, subject)
                : directory.find(Alias.ofProviderId(provider, subject));
    }

    @Override
    public PayInStatus statusOf(Payment payment) {
        PaymentProvider provider = providers.get(payment.rail().provider());
        Optional<String> externalId = payment.origin().map(Origin::externalId);
        if (externalId.isEmpty()) return provider.getPayInStatus(payment);

        PayInStatus status = statusUnder(externalId.get(), payment, provider);
        // The importer infers the external id, and the invoice may have been made under the record's own after all.
        return status.recognised() || externalId.get().equals(payment.id())
                ? status
                : statusUnder(payment.id(), payment, provider);
    }

    @Override
    public PayInStatus poll(Payment payment) {
        // Polling gives no dates, so it cannot tell new money from what the old record has counted.
        if (payment.hasImportedReceipt()) return PayInStatus.UNKNOWN;
        PayInStatus status = statusOf(payment);
        List<PayInStatus.Report> found =
                providers.get(payment.rail().provider()).searchProviderPayments(payment);
        return status.with(
                Stream.concat(found.stream(), status.reports().stream()).distinct());
    }

    @Override
    public Set<TxHash> countedElsewhere(Payment payment) {
        if (payment.origin().map(Origin::externalId).isEmpty()) return Set.of();
        return otherAttempts(payment).flatMap(ProviderInvoices::transactionsOf).collect(Collectors.toSet());
    }

    private PayInStatus statusUnder(String externalId, Payment payment, PaymentProvider provider) {
        Optional<PaymentRef> holder = holderOf(directory, externalId);
        if (holder.equals(Optional.of(PaymentRef.to(payment)))) return provider.getInvoiceStatus(externalId);
        Optional<Payment> rival = holder.flatMap(ref -> read(ref.order()).findPayment(ref.paymentId()))
                .filter(other -> logsTellApart(payment, other));
        if (rival.isEmpty()) return PayInStatus.UNKNOWN;

        PayInStatus shared = provider.getInvoiceStatus(externalId);
        // An invoice can have been paid in parts and in several coins, all of which its paid records stand for.
        Optional<Instant> countedUntil = Stream.concat(rival.stream(), otherAttempts(payment))
                .filter(Payment::hasImportedReceipt)
                .map(paid -> paid.origin().orElseThrow().updatedAt())
                .max(Comparator.naturalOrder());
        return shared.with(shared.reports().stream()
                .filter(report ->
                        report.amount() != null && report.amount().asset().equals(payment.asset()))
                .filter(report ->
                        countedUntil.isEmpty() || wasMinedAfter(countedUntil.get(), payment.asset(), report.txHash())));
    }

    /** An invoice has an address for each coin, and a holder that goes by logs books only what reaches its own. */
    private static boolean logsTellApart(Payment payment, Payment holder) {
        return !payment.rail().providerIsEvidence()
                && !holder.rail().providerIsEvidence()
                && !holder.rail().receiver().equals(payment.rail().receiver());
    }

    private boolean wasMinedAfter(Instant time, Asset asset, TxHash txHash) {
        return chains.reading(asset)
                .filter(chain -> txHash.isEvm())
                .flatMap(chain -> chain.receipt(txHash))
                .filter(receipt -> receipt.block().time().isAfter(time))
                .isPresent();
    }

    private Stream<Payment> otherAttempts(Payment payment) {
        return ImportedTransfers.sharingInvoiceWith(payment, read(payment.orderId()));
    }

    private static Stream<TxHash> transactionsOf(Payment attempt) {
        Optional<TxHash> inDoubt = attempt.origin()
                .filter(origin -> origin.doubt() != null)
                .map(Origin::transactionHash)
                .flatMap(TxHash::parse);
        return Stream.concat(
                attempt.arrivals().stream()
                        .map(arrival -> arrival.transfer().id().txHash()),
                inDoubt.stream());
    }

    private Order read(OrderId id) {
        return journal.read(id.journal()).replay(new Order(id));
    }
}
