package dev.holdfast.core.memory;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.TxHash;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A signed transaction. Its calls succeed or revert together.
 *
 * @param nonce an escrow wallet's, since only their nonces matter; null for anyone else
 */
public record Transaction(
        TxHash hash, Address sender, @Nullable Long nonce, List<Call> calls) {}
