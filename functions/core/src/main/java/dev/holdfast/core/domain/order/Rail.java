package dev.holdfast.core.domain.order;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Wallet;
import dev.holdfast.core.domain.ledger.Custody;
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
        return hasOwnAddress() && !isCustodial();
    }

    /** Whether all that reaches the receiver is this payment's. */
    public boolean hasOwnAddress() {
        return provider.matching() == Provider.Matching.ADDRESS;
    }

    /** Whether it is paid by a plain transfer to the escrow wallet, which its sender must sign for. */
    public boolean isDirect() {
        return provider.matching() == Provider.Matching.SIGNATURE;
    }

    /** Whether it is paid to the escrow wallet through the provider's contract, under the invoice's reference. */
    public boolean isPaidByReference() {
        return provider.matching() == Provider.Matching.REFERENCE;
    }

    /** Whether the provider keeps the money. */
    public boolean isCustodial() {
        return custody != Custody.ESCROW_WALLET;
    }

    public boolean providerIsEvidence() {
        return invoice != null && invoice.providerIsEvidence();
    }

    public Wallet wallet() {
        return new Wallet(escrowWallet, teller);
    }
}
