package dev.holdfast.core.port.provider;

import dev.holdfast.core.domain.ledger.Custody;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.port.chain.Chains;

/** No rail at all: plain transfers into the escrow wallet ({@code manual}) and out of it ({@code admin_wallet}). */
record EscrowWalletRail(Chains chains) implements PaymentProvider {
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
