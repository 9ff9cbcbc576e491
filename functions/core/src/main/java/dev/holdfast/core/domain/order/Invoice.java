package dev.holdfast.core.domain.order;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.money.Money;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A provider's side of a payment.
 *
 * @param markUp what the provider asks on top of the price; it is part of what is expected
 * @param reference what a transfer's proxy event must carry to be this payment's, where the receiver is shared
 * @param feeAddress where the provider said that a fee on top would go
 * @param calls what the buyer's wallet can send to pay
 * @param providerIsEvidence true if we cannot read this asset's transfers ourselves
 * @param details the provider's identifiers, as answers show them
 */
public record Invoice(
        String id,
        @Nullable Money markUp,
        @Nullable String reference,
        @Nullable Address feeAddress,
        List<Call> calls,
        boolean providerIsEvidence,
        Map<String, String> details) {}
