package dev.holdfast.core.safety;

import dev.holdfast.core.Refusal;
import dev.holdfast.core.chain.Address;
import dev.holdfast.core.chain.Chain;
import dev.holdfast.core.chain.Chains;
import dev.holdfast.core.chain.Network;
import dev.holdfast.core.keys.Directory;
import dev.holdfast.core.order.Rail;

/** Refuses addresses where a payout would be lost or would come straight back. */
public final class Recipients {
    private final Chains chains;
    private final Directory directory;

    public Recipients(Chains chains, Directory directory) {
        this.chains = chains;
        this.directory = directory;
    }

    public void requireSensible(Address address, String field) {
        refuseIf(address.equals(Address.ZERO), field, "the zero address");
        for (Chain chain : chains.all()) {
            Network network = chain.network();
            refuseIf(
                    network.tokens().stream().anyMatch(token -> token.address().equals(address)),
                    field,
                    "a token contract");
            refuseOurs(address, network.teller(), network.escrowWallet(), field);
        }
        refuseIf(directory.ownerOfDepositAddress(address).isPresent(), field, "one of our deposit addresses");
    }

    /** Also covers a Teller and wallet that the payment remembers but the settings no longer name. */
    public void requireSensible(Address address, Rail rail, String field) {
        refuseOurs(address, rail.teller(), rail.escrowWallet(), field);
        requireSensible(address, field);
    }

    private static void refuseOurs(Address address, Address teller, Address escrowWallet, String field) {
        refuseIf(address.equals(teller), field, "the Teller contract");
        refuseIf(address.equals(escrowWallet), field, "the escrow wallet");
    }

    private static void refuseIf(boolean refused, String field, String what) {
        if (refused)
            throw Refusal.badInput(
                    "recipient_refused", field, field + " is " + what + ", which cannot receive a payout");
    }
}
