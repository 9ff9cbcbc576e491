package dev.holdfast.servers;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.Map;

/** What every dev chain starts with: its tokens and feeds at their real addresses, and the Teller. */
final class Genesis {
    private static final BigInteger ONE_DOLLAR = BigInteger.valueOf(100_000_000);
    private static final Map<String, BigInteger> PRICES = Map.of(
            "USDT",
            ONE_DOLLAR,
            "USDC",
            ONE_DOLLAR,
            "EUR",
            BigInteger.valueOf(110_000_000),
            "TRY",
            BigInteger.valueOf(2_500_000));

    private Genesis() {}

    /** The Teller comes last, so a chain that has it needs nothing more. */
    static void ensure(DevChain chain) {
        if (chain.hasCode(chain.teller())) return;
        for (DevChain.Token token : chain.preset().tokens()) {
            chain.setCode(token.address(), Artifact.named(token.contract()));
            chain.arrange(token.address(), Abi.call("describe(string,uint8)", token.symbol(), token.decimals()));
        }
        chain.preset().feeds().forEach((currency, address) -> {
            chain.setCode(address, Artifact.named("PriceFeed"));
            chain.setFeed(currency, requireNonNull(PRICES.get(currency)));
        });
        chain.deployTeller(chain.escrow());
    }
}
