package dev.holdfast.core.domain.order;

import dev.holdfast.core.domain.money.Decimals;
import java.math.BigDecimal;

/** A seller's price, in whole units of a currency or token. */
public record Offer(String sellerOfferId, String sellerId, BigDecimal amount, String currency) {
    public Offer {
        amount = Decimals.trimmed(amount);
    }
}
