package dev.holdfast.core.payout;

import dev.holdfast.core.Ports;
import dev.holdfast.core.chain.Transfer;
import dev.holdfast.core.chain.TransferId;
import dev.holdfast.core.keys.TransferClaims;
import dev.holdfast.core.keys.TransferClaims.Claim;
import dev.holdfast.core.order.Instruction;
import dev.holdfast.core.order.Orders;
import java.util.Optional;
import java.util.function.Function;

/**
 * Which instruction an outgoing transfer belongs to. Equal plain payouts look the same on the chain, so two callers can
 * each claim a different transfer for one of them, and only one of those settles it. A claim is never rewritten, so the
 * other transfer passes on through a further claim, under an id that follows from the first.
 */
public final class OutflowClaims {
    private final TransferClaims claims;
    private final Orders orders;

    public OutflowClaims(Ports ports) {
        this.claims = ports.keys().claims();
        this.orders = new Orders(ports);
    }

    public Optional<Instruction> claimantOf(Transfer outflow) {
        for (TransferId id = outflow.id(); ; id = next(id)) {
            Optional<Instruction> claimant = claims.find(id).flatMap(this::ownerOf);
            if (claimant.filter(owner -> hasNoUseFor(owner, outflow)).isEmpty()) return claimant;
        }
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
                    .filter(owner -> hasNoUseFor(owner, outflow))
                    .isEmpty()) return false;
        }
    }

    /** A settlement is final, so this cannot become untrue. An imported one names no log, and proves nothing here. */
    private static boolean hasNoUseFor(Instruction owner, Transfer outflow) {
        return owner.origin().isEmpty()
                && owner.settlement()
                        .filter(settlement -> !settlement.transfer().id().equals(outflow.id()))
                        .isPresent();
    }

    private Optional<Instruction> ownerOf(Claim claim) {
        return orders.read(claim.order()).findInstruction(claim.owner());
    }

    private static TransferId next(TransferId id) {
        return TransferId.reported(id.network(), id.txHash(), "after " + id);
    }
}
