package dev.holdfast.bench.soak;

import dev.holdfast.sandbox.client.SandboxClient;
import dev.holdfast.servers.DevChain;
import java.math.BigDecimal;

/** The assets that orders are paid in. They differ in chain, contract and decimals. */
enum Coin {
    BSC_USDT("bsc", "USDT"),
    ETHEREUM_USDC("ethereum", "USDC");

    final String network;
    final String token;

    Coin(String network, String token) {
        this.network = network;
        this.token = token;
    }

    DevChain chain(SandboxClient client) {
        return client.chain(network);
    }

    BigDecimal balance(SandboxClient client, String holder) {
        DevChain chain = chain(client);
        return chain.token(token).wholeTokens(chain.balanceOf(token, holder));
    }

    @Override
    public String toString() {
        return token + " on " + network;
    }
}
