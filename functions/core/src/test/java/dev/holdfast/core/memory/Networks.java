package dev.holdfast.core.memory;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.chain.PriceFeed;
import dev.holdfast.core.domain.chain.Token;
import dev.holdfast.core.domain.chain.Wallet;
import dev.holdfast.core.domain.money.Asset;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Chains to simulate. They share an escrow wallet and a Teller, and so their deposit addresses. */
public final class Networks {
    public static final Address ESCROW_WALLET = address("escrow wallet");
    public static final Address TELLER = address("teller");

    /** The wallet that payments get at first, and two that an operator can change to. */
    public static final List<Wallet> WALLETS = List.of(
            new Wallet(ESCROW_WALLET, TELLER),
            new Wallet(address("second wallet"), address("second teller")),
            new Wallet(address("third wallet"), address("third teller")));

    /** Its tokens have 18 decimals, and it has a sanctions oracle. */
    public static final Network BSC = network(
            "bsc",
            56,
            Duration.ofSeconds(3),
            18,
            feeds("bsc", Duration.ofMinutes(15), "USDT", "USDC", "EUR"),
            null,
            address("sanctions oracle"));

    /** Its feeds update once a day, and it alone prices the lira. */
    public static final Network ETHEREUM = network(
            "ethereum",
            1,
            Duration.ofSeconds(12),
            6,
            feeds("ethereum", Duration.ofDays(1), "USDT", "USDC", "EUR", "TRY"),
            null,
            null);

    /** An L2, with a sequencer. */
    public static final Network BASE = network(
            "base",
            8453,
            Duration.ofSeconds(2),
            6,
            feeds("base", Duration.ofDays(1), "USDT", "USDC"),
            address("sequencer feed"),
            null);

    private Networks() {}

    /** The address that spells {@code name}, which has at most 20 letters. */
    public static Address address(String name) {
        String hex = HexFormat.of().formatHex(name.getBytes(UTF_8));
        return new Address("0x" + "0".repeat(40 - hex.length()) + hex);
    }

    public static Optional<Wallet> walletAt(Address address) {
        for (Wallet wallet : WALLETS) {
            if (wallet.address().equals(address)) return Optional.of(wallet);
        }
        return Optional.empty();
    }

    private static Network network(
            String name,
            long chainId,
            Duration blockTime,
            int decimals,
            List<PriceFeed> feeds,
            @Nullable Address sequencerFeed,
            @Nullable Address sanctionsOracle) {
        List<Token> tokens = Stream.of("USDT", "USDC")
                .map(symbol -> new Token(new Asset(name, symbol, decimals), address(name + " " + symbol), false))
                .toList();
        return new Network(
                name,
                chainId,
                blockTime,
                Blockchain.FINALITY_DEPTH,
                "https://explorer.invalid/tx/",
                tokens,
                feeds,
                sequencerFeed,
                sanctionsOracle,
                ESCROW_WALLET,
                TELLER,
                List.of());
    }

    private static List<PriceFeed> feeds(String network, Duration heartbeat, String... currencies) {
        return Stream.of(currencies)
                .map(currency -> new PriceFeed(currency, address(network + " " + currency + "/USD"), heartbeat))
                .toList();
    }
}
