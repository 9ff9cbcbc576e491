package dev.holdfast.core.port.store;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.TransferId;
import dev.holdfast.core.domain.order.OrderId;
import java.util.Optional;

/** Gives each transfer on a chain to one payment or one instruction, for good. */
public interface TransferClaims {
    /** Stores {@code claim} unless the transfer has one, and returns whichever it has now. */
    Claim claim(TransferId transfer, Claim claim);

    Optional<Claim> find(TransferId transfer);

    /** The claim on all that the transfer's transaction paid to {@code receiver}, or to a receiver that is not known. */
    default Optional<Claim> findWholeTransaction(TransferId transfer, Address receiver) {
        return find(TransferId.wholeTransaction(transfer.network(), transfer.txHash(), receiver))
                .or(() -> find(TransferId.wholeTransaction(transfer.network(), transfer.txHash(), Address.ZERO)));
    }

    /**
     * Whose a transfer is.
     *
     * @param owner the id of the payment or instruction
     * @param asDust whether it is booked through the {@link DustStore}; fixed here, so that it is never booked both ways
     */
    record Claim(OrderId order, String owner, boolean asDust) {
        /** For a transfer that an admin has dealt with by hand. No order has the empty id. */
        public static final Claim DISMISSED = new Claim(OrderId.registered(""), "dismissed", false);
    }
}
