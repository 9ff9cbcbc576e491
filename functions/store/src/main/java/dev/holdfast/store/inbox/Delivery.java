package dev.holdfast.store.inbox;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.core.domain.journal.Sha256;
import dev.holdfast.core.domain.order.Provider;
import java.nio.ByteBuffer;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A webhook as it arrived. No header is kept but those named here: one of SHKeeper's is its signing key.
 *
 * @param providersId the provider's own id for the delivery, where it gives one
 */
public record Delivery(
        Provider provider,
        @Nullable String providersId,
        int retryCount,
        boolean test,
        ByteBuffer payload,
        Instant receivedAt) {
    private static final int ID_LENGTH = 24;

    /** The same when a provider sends the same thing again. */
    public String id() {
        return Sha256.ofFields(
                        provider.id(), requireNonNullElse(providersId, ""), Boolean.toString(test), payloadHash())
                .substring(0, ID_LENGTH);
    }

    public String payloadHash() {
        return Sha256.of(bytes());
    }

    public byte[] bytes() {
        byte[] bytes = new byte[payload.remaining()];
        payload.duplicate().get(bytes);
        return bytes;
    }
}
