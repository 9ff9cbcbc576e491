package dev.holdfast.core.port.provider;

import dev.holdfast.core.domain.chain.Transfer;
import org.jspecify.annotations.Nullable;

/**
 * A token's own Transfer log, tied to a reference by the event of the provider's contract.
 *
 * @param fee the transfer that really paid the fee which the event reports
 */
public record ReferencedTransfer(
        String reference, Transfer transfer, @Nullable Transfer fee) {}
