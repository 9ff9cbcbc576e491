package dev.holdfast.core.order;

import dev.holdfast.core.chain.Address;
import dev.holdfast.core.ledger.Custody;
import org.jspecify.annotations.Nullable;

/**
 * Where a payment is to be sent and where it will rest. A payment remembers these, so the settings can change later.
 *
 * @param receiver a deposit address of the {@code teller}, an invoice's address, or the escrow wallet itself
 * @param escrowWallet zero, like the {@code teller}, where a provider has custody
 * @param firstBlock nothing for this payment can have reached a deposit address before it
 */
public record Rail(
        Provider provider,
        Custody custody,
        Address receiver,
        Address escrowWallet,
        Address teller,
        long firstBlock,
        @Nullable Invoice invoice) {
    public boolean hasDepositAddress() {
        return provider == Provider.SCANNER;
    }

    /** Whether all that reaches the receiver is this payment's. */
    public boolean hasOwnAddress() {
        return provider == Provider.SCANNER || provider == Provider.SHKEEPER;
    }

    /** Whether it is paid by a plain transfer to the escrow wallet, which its sender must sign for. */
    public boolean isDirect() {
        return provider == Provider.MANUAL;
    }

    public boolean providerIsEvidence() {
        return invoice != null && invoice.providerIsEvidence();
    }
}
