package dev.holdfast.core.keys;

import dev.holdfast.core.chain.TransferId;
import dev.holdfast.core.order.OrderId;
import java.util.Optional;

/** Gives each transfer on a chain to one payment or one instruction, for good. */
public interface TransferClaims {
    /** Stores {@code claim} unless the transfer has one, and returns whichever it has now. */
    Claim claim(TransferId transfer, Claim claim);

    Optional<Claim> find(TransferId transfer);

    /**
     * Whose a transfer is.
     *
     * @param owner the id of the payment or instruction
     * @param asDust whether it is booked through the {@link DustBin}; fixed here, so that it is never booked both ways
     */
    record Claim(OrderId order, String owner, boolean asDust) {}
}
