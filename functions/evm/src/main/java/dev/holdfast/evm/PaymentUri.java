package dev.holdfast.evm;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.money.Money;

/** EIP-681 links for wallets and QR codes. */
public final class PaymentUri {
    private PaymentUri() {}

    /** The link's target is the token; the recipient is an argument, and the amount is in base units. */
    public static String of(Network network, Address recipient, Money amount) {
        return "ethereum:"
                + Addresses.checksummed(Tokens.of(network, amount.asset()).address())
                + "@" + network.chainId()
                + "/transfer?address=" + Addresses.checksummed(recipient)
                + "&uint256=" + amount.units();
    }
}
