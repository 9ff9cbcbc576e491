package dev.holdfast.providers.shkeeper;

import dev.holdfast.core.domain.money.Money;
import java.util.Optional;

/** One payment out of SHKeeper's wallet. Without an {@code externalId} its outcome could never be looked up. */
public record PayoutOrder(String externalId, String destination, Money amount, Optional<String> callbackUrl) {
    public PayoutOrder {
        if (externalId.isBlank()) throw new IllegalArgumentException("A payout needs an external id");
        if (!amount.isPositive()) throw new IllegalArgumentException("A payout needs an amount above zero");
    }
}
