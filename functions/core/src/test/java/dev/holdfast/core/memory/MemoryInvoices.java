package dev.holdfast.core.memory;

import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.PaymentRef;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.port.provider.Invoices;
import dev.holdfast.core.port.provider.PayInStatus;
import dev.holdfast.core.port.provider.Providers;
import dev.holdfast.core.port.store.Directory;
import java.util.Optional;
import java.util.Set;

/** Each invoice is one payment's, and providers name it by our id. */
record MemoryInvoices(Providers providers, Directory directory) implements Invoices {
    @Override
    public Optional<PaymentRef> find(Provider provider, String subject) {
        return directory.orderOf(subject).map(order -> new PaymentRef(order, subject));
    }

    @Override
    public PayInStatus statusOf(Payment payment) {
        return providers.get(payment.rail().provider()).getPayInStatus(payment);
    }

    @Override
    public PayInStatus poll(Payment payment) {
        return statusOf(payment);
    }

    @Override
    public Set<TxHash> countedElsewhere(Payment payment) {
        return Set.of();
    }
}
