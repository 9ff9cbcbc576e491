package dev.holdfast.core.port.chain;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Wallet;

/** A call to an address without code succeeds and does nothing, so a Teller is checked before it is relied on. */
public final class Tellers {
    private Tellers() {}

    public static Teller deployed(Chain chain, Wallet wallet) {
        Teller teller = chain.teller(wallet.teller());
        if (!teller.isDeployedFor(wallet.address())) throw missingOn(chain);
        return teller;
    }

    public static Refusal missingOn(Chain chain) {
        return Refusal.tryAgain(
                "teller_missing",
                "The Teller contract is not deployed on " + chain.network().name());
    }
}
