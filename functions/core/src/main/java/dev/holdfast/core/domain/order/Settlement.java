package dev.holdfast.core.domain.order;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.TransferId;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.money.Money;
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
        @Nullable Money providerFee) {

    /** With a custodian's word, or two admins', as the only evidence. */
    public static Settlement reported(Plan plan, TxHash txHash, Instant now) {
        TransferId id = TransferId.reported(plan.asset().network(), txHash, plan.instructionId());
        return new Settlement(
                new Transfer(id, Address.ZERO, plan.recipient(), plan.netAmount(), 0), now, 1, Address.ZERO, null);
    }
}
