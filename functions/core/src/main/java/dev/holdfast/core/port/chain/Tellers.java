package dev.holdfast.core.port.chain;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Address;

/** A call to an address without code succeeds and does nothing, so a Teller is checked before it is relied on. */
public final class Tellers {
    private Tellers() {}

    public static Teller deployed(Chain chain, Address address, Address escrowWallet) {
        Teller teller = chain.teller(address);
        if (!teller.isDeployedFor(escrowWallet)) {
            throw Refusal.tryAgain(
                    "teller_missing",
                    "The Teller contract is not deployed on " + chain.network().name());
        }
        return teller;
    }
}
