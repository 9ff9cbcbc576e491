package dev.holdfast.core.domain.order;

import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import java.math.BigDecimal;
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

    /** A coin that was sent by mistake, or that an offer was priced in without a feed, may be worth anything. */
    public boolean canPrice(Asset other) {
        return other.isDollarToken()
                || (other.equals(asset()) && !quote.depegSource().equals("none"));
    }

    /** At the quoted price; a stablecoin that was never quoted counts as a dollar. */
    public BigDecimal usd(Money amount) {
        return amount.wholeTokens().multiply(amount.asset().equals(asset()) ? quote.tokenPriceUsd() : BigDecimal.ONE);
    }
}
