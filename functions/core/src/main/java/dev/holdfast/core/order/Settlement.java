package dev.holdfast.core.order;

import dev.holdfast.core.chain.Address;
import dev.holdfast.core.chain.Transfer;
import dev.holdfast.core.money.Money;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The final transfer that paid an instruction.
 *
 * @param signer the account that sent the transaction; for a Safe, the owner who executed it
 * @param providerFee what the same transaction paid the provider
 */
public record Settlement(
        Transfer transfer,
        Instant minedAt,
        long confirmations,
        Address signer,
        @Nullable Money providerFee) {}
