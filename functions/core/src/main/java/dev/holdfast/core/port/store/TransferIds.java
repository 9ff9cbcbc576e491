package dev.holdfast.core.port.store;

import dev.holdfast.core.domain.chain.TransferId;
import java.util.Optional;

/** Ties each final transfer to one id for good, since nodes differ on how its log is numbered. */
public interface TransferIds {
    /** {@code fingerprint} tells a transfer from every other, whatever its log index. */
    Optional<TransferId> find(String fingerprint);

    /** Stores {@code id} unless the fingerprint has one, and returns whichever it has now. Empty if the id is another's. */
    Optional<TransferId> pin(String fingerprint, TransferId id);
}
