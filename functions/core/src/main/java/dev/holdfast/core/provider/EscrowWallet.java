package dev.holdfast.core.provider;

import dev.holdfast.core.chain.Chains;
import dev.holdfast.core.ledger.Custody;
import dev.holdfast.core.money.Asset;
import dev.holdfast.core.order.Provider;

/** No rail at all: plain transfers into the escrow wallet ({@code manual}) and out of it ({@code admin_wallet}). */
record EscrowWallet(Chains chains) implements PaymentProvider {
    @Override
    public Provider id() {
        return Provider.MANUAL;
    }

    @Override
    public Asset assetOf(String network, String token) {
        return chains.asset(network, token);
    }

    @Override
    public PayIn createPayInIntent(PayIn.Order order) {
        return new PayIn(
                Custody.ESCROW_WALLET,
                chains.of(order.amount().asset()).network().escrowWallet(),
                null);
    }
}
