package dev.holdfast.core.usecase.address;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.chain.Chains;
import dev.holdfast.core.port.provider.Providers;
import dev.holdfast.core.port.store.Directory;
import java.util.Locale;

/** Refuses addresses where a payout would be lost or would come straight back. */
public record Recipients(Chains chains, Providers providers, Directory directory) {
    /** The network that a caller named, if money can be paid out on it. */
    public String network(String name) {
        String network = name.toLowerCase(Locale.ROOT);
        return providers.all().stream().anyMatch(provider -> provider.hasApi() && provider.knowsNetwork(network))
                ? network
                : chains.named(network).network().name();
    }

    boolean fits(Address address, String network) {
        return chains.find(network).isPresent()
                ? address.isEvm()
                : providers.all().stream().anyMatch(provider -> provider.canPay(network, address));
    }

    public void requireSensible(Address address, String network, String field) {
        if (!fits(address, network))
            throw Refusal.badInput(
                    "invalid_address", field, field + " is not an address that can be paid on " + network);
        refuseIf(address.equals(Address.ZERO), field, "the zero address");
        for (Chain chain : chains.all()) {
            Network ours = chain.network();
            refuseIf(
                    ours.tokens().stream().anyMatch(token -> token.address().equals(address)),
                    field,
                    "a token contract");
            refuseOurs(address, ours.teller(), ours.escrowWallet(), field);
            refuseIf(ours.formerWallets().contains(address), field, "a former escrow wallet");
        }
        refuseIf(directory.ownerOfDepositAddress(address).isPresent(), field, "one of our deposit addresses");
    }

    /** Also covers a Teller and wallet that the payment remembers but the settings no longer name. */
    public void requireSensible(Address address, Payment payment, String network, String field) {
        requireSensible(address, network, field);
        refuseOurs(address, payment.rail().teller(), payment.rail().escrowWallet(), field);
        refuseIf(address.equals(payment.rail().receiver()), field, "the address that this payment was made to");
    }

    /** For an address that is meant for every chain. A contract wallet exists only where it was deployed. */
    public void requireExistsOn(Address address, String network, String field) {
        if (chains.find(network).filter(chain -> !chain.isContract(address)).isEmpty()) return;
        refuseIf(
                chains.all().stream().anyMatch(other -> other.isContract(address)),
                field,
                "a contract on another chain that does not exist on " + network);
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
