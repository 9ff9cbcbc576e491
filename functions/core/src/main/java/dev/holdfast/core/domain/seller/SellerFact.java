package dev.holdfast.core.domain.seller;

import dev.holdfast.core.domain.chain.Address;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Something that happened to a seller's payout addresses. Stored under its names, like an order's facts. */
public sealed interface SellerFact {
    /**
     * The seller's address on one network from {@code effectiveAt}, superseding any change that is still waiting.
     *
     * @param signature the address's own proof, or null if an admin attested it for {@code reason}
     */
    record DestinationSet(
            String network,
            Address address,
            Instant effectiveAt,
            @Nullable String signature,
            @Nullable String reason) implements SellerFact {}
}
