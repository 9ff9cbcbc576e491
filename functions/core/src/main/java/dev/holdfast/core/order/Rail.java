package dev.holdfast.core.order;

import dev.holdfast.core.chain.Address;
import dev.holdfast.core.ledger.Custody;

/**
 * Where a payment is to be sent and where it will rest. A payment remembers these, so the settings can change later.
 *
 * @param receiver a deposit address of the {@code teller}, or the escrow wallet itself
 * @param firstBlock nothing for this payment can have reached a deposit address before it
 */
public record Rail(
        Provider provider, Custody custody, Address receiver, Address escrowWallet, Address teller, long firstBlock) {
    public boolean hasDepositAddress() {
        return provider == Provider.SCANNER;
    }
}
