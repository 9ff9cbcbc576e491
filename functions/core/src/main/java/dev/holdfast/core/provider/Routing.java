package dev.holdfast.core.provider;

import dev.holdfast.core.order.Provider;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Which rail a buyer gets when they name none.
 *
 * @param secondPercent the share of buyers who get {@code second} instead
 * @param shkeeperCutoff from then on SHKeeper takes no new intents
 */
public record Routing(
        Provider first,
        Provider second,
        int secondPercent,
        @Nullable Instant shkeeperCutoff) {
    public static final Routing OWN_RAIL = new Routing(Provider.SCANNER, Provider.SCANNER, 0, null);

    /** A buyer stays on their side of the split, and raising the percentage only ever moves buyers one way. */
    List<Provider> preferenceOf(String buyerId) {
        // Marketplace ids often count up, and so do their hash codes, until they are stirred.
        int stirred = buyerId.hashCode() * 0x9E3779B9;
        boolean moved = ((Integer.toUnsignedLong(stirred) * 100) >>> Integer.SIZE) < secondPercent;
        return moved ? List.of(second, first) : List.of(first);
    }

    boolean isRetired(Provider provider, Instant now) {
        return provider == Provider.SHKEEPER && shkeeperCutoff != null && !now.isBefore(shkeeperCutoff);
    }
}
