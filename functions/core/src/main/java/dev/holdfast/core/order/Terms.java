package dev.holdfast.core.order;

import dev.holdfast.core.money.Asset;
import dev.holdfast.core.money.Money;
import java.time.Instant;
import java.util.Optional;

/**
 * All that is fixed when an intent is made.
 *
 * @param priceVerified false if the buyer, not the marketplace, named the price and the seller
 * @param expected what the buyer is asked for
 * @param required what suffices, after the underpayment tolerance
 */
public record Terms(
        String paymentId,
        String buyerId,
        Offer offer,
        boolean priceVerified,
        String createdVia,
        Quote quote,
        FeeTerms fee,
        Money expected,
        Money required,
        Rail rail,
        Instant expiresAt) {
    public Asset asset() {
        return expected.asset();
    }

    /** The part of what is expected that is the provider's own mark-up. */
    public Money markUp() {
        return Optional.ofNullable(rail.invoice()).map(Invoice::markUp).orElse(asset().zero());
    }
}
