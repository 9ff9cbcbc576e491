package dev.holdfast.core.usecase.payout;

import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.TransferId;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.port.store.TransferClaims;
import dev.holdfast.core.port.store.TransferClaims.Claim;
import dev.holdfast.core.usecase.journal.Orders;
import java.util.Optional;
import java.util.function.Function;

/**
 * Which instruction an outgoing transfer belongs to. Equal plain payouts look the same on the chain, so two callers can
 * each claim a different transfer for one of them, and only one of those settles it. A claim is never rewritten, so the
 * other transfer passes on through a further claim, under an id that follows from the first.
 */
public record OutflowClaims(Orders orders, TransferClaims claims) {
    public Optional<Instruction> claimantOf(Transfer outflow) {
        for (TransferId id = outflow.id(); ; id = next(id)) {
            Optional<Instruction> claimant = claims.find(id).flatMap(this::ownerOf);
            if (claimant.filter(owner -> owner.isSettledByAnotherThan(outflow)).isEmpty()) return claimant;
        }
    }

    boolean isClaimed(Transfer outflow) {
        return claims.find(outflow.id()).isPresent();
    }

    boolean isFreeFor(Instruction instruction, Transfer outflow) {
        return fallsTo(instruction, outflow, claims::find);
    }

    /** True if the transfer is now this instruction's. */
    boolean claim(Instruction instruction, Transfer outflow) {
        Claim own = new Claim(instruction.payment().orderId(), instruction.id(), false);
        return fallsTo(instruction, outflow, id -> Optional.of(claims.claim(id, own)));
    }

    private boolean fallsTo(Instruction instruction, Transfer outflow, Function<TransferId, Optional<Claim>> claimAt) {
        for (TransferId id = outflow.id(); ; id = next(id)) {
            Optional<Claim> claim = claimAt.apply(id);
            if (claim.isEmpty() || claim.get().owner().equals(instruction.id())) return true;
            if (ownerOf(claim.get())
                    .filter(owner -> owner.isSettledByAnotherThan(outflow))
                    .isEmpty()) return false;
        }
    }

    private Optional<Instruction> ownerOf(Claim claim) {
        return orders.read(claim.order()).findInstruction(claim.owner());
    }

    private static TransferId next(TransferId id) {
        return TransferId.reported(id.network(), id.txHash(), "after " + id);
    }
}
