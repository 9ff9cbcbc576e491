package dev.holdfast.core.domain.chain;

import java.util.List;
import java.util.Optional;

/**
 * A transaction in a block that is canonical as of now.
 *
 * @param succeeded true only if the node reported status 1
 * @param sender who paid the gas, which need not be who paid the tokens
 * @param payouts the Paid events of any contract, so compare {@link TellerPayout#teller()}
 */
public record Receipt(
        TxHash hash,
        boolean succeeded,
        Block block,
        Address sender,
        List<Transfer> transfers,
        List<TellerPayout> payouts,
        List<Event> events) {

    /** The Paid event that a transfer belongs to. */
    public Optional<TellerPayout> payoutOf(Transfer transfer) {
        return payouts.stream()
                .filter(payout -> payout.transfer().equals(transfer))
                .findFirst();
    }
}
