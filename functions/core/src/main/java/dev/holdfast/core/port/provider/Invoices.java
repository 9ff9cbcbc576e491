package dev.holdfast.core.port.provider;

import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.PaymentRef;
import dev.holdfast.core.domain.order.Provider;
import java.util.Optional;
import java.util.Set;

/** The providers' invoices, as far as they concern one payment. Several attempts to pay can share an invoice. */
public interface Invoices {
    /** The payment or instruction that a provider's webhook means by {@code subject}. */
    Optional<PaymentRef> find(Provider provider, String subject);

    /** Leaves out the deposits that are another attempt's to take. */
    PayInStatus statusOf(Payment payment);

    /** All that can be booked without a webhook, from the invoice's status and the provider's search. */
    PayInStatus poll(Payment payment);

    /** The transactions that another attempt on the same invoice has booked, or has in review. */
    Set<TxHash> countedElsewhere(Payment payment);
}
