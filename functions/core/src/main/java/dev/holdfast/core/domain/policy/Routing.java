package dev.holdfast.core.domain.policy;

import dev.holdfast.core.domain.order.Provider;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/**
 * Which rail a buyer gets when they name none.
 *
 * @param secondPercent the share of buyers who get {@code second} instead
 * @param retiredFrom from when a provider takes no new intents
 */
public record Routing(Provider first, Provider second, int secondPercent, Map<Provider, Instant> retiredFrom) {
    public static final Routing OWN_RAIL = new Routing(Provider.SCANNER, Provider.SCANNER, 0, Map.of());

    /** A buyer stays on their side of the split, and raising the percentage only ever moves buyers one way. */
    public List<Provider> preferenceOf(String buyerId) {
        // Marketplace ids often count up, and so do their hash codes, until they are stirred.
        int stirred = buyerId.hashCode() * 0x9E3779B9;
        boolean moved = ((Integer.toUnsignedLong(stirred) * 100) >>> Integer.SIZE) < secondPercent;
        return moved ? List.of(second, first) : List.of(first);
    }

    public boolean isRetired(Provider provider, Instant now) {
        return !now.isBefore(retiredFrom.getOrDefault(provider, Instant.MAX));
    }
}
