package dev.holdfast.core.provider;

import dev.holdfast.core.chain.Chain;
import dev.holdfast.core.chain.Chains;
import dev.holdfast.core.chain.Teller;
import dev.holdfast.core.chain.Tellers;
import dev.holdfast.core.ledger.Custody;
import dev.holdfast.core.money.Asset;
import dev.holdfast.core.order.Provider;

/** Our own rail: each payment gets an address of the Teller's, which the poller watches. */
record DepositAddresses(Chains chains) implements PaymentProvider {
    @Override
    public Provider id() {
        return Provider.SCANNER;
    }

    @Override
    public Asset assetOf(String network, String token) {
        return chains.asset(network, token);
    }

    /** Nobody is told an address unless the money can be got out of it again. */
    @Override
    public PayIn createPayInIntent(PayIn.Order order) {
        Chain chain = chains.of(order.amount().asset());
        Teller teller = Tellers.deployed(
                chain, chain.network().teller(), chain.network().escrowWallet());
        return new PayIn(Custody.ESCROW_WALLET, teller.depositAddress(order.paymentId()), null);
    }
}
