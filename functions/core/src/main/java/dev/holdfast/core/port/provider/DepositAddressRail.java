package dev.holdfast.core.port.provider;

import dev.holdfast.core.domain.ledger.Custody;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.chain.Chains;
import dev.holdfast.core.port.chain.Teller;
import dev.holdfast.core.port.chain.Tellers;

/** Our own rail: each payment gets an address of the Teller's, which the poller watches. */
record DepositAddressRail(Chains chains) implements PaymentProvider {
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
        Teller teller = Tellers.deployed(chain, chain.network().wallet());
        return new PayIn(Custody.ESCROW_WALLET, teller.depositAddress(order.paymentId()), null);
    }
}
