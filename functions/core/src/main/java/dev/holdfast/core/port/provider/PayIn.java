package dev.holdfast.core.port.provider;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.ledger.Custody;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Invoice;
import org.jspecify.annotations.Nullable;

/** Where a buyer is to pay, and who will then have the money. */
public record PayIn(
        Custody custody, Address receiver, @Nullable Invoice invoice) {
    /**
     * What a provider is asked to collect.
     *
     * @param weReadIt whether the asset is a listed token on an enabled chain
     * @param apiUrl where the provider can reach this service
     */
    public record Order(String paymentId, Money amount, boolean weReadIt, String apiUrl) {}
}
