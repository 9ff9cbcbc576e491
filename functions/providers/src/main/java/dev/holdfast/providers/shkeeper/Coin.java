package dev.holdfast.providers.shkeeper;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One of SHKeeper's crypto names, and the asset that it stands for.
 *
 * @param name as SHKeeper spells it; Tron's token is plain {@code USDT}
 */
public record Coin(String name, Asset asset) {
    /** The network of a name that SHKeeper lists and this table lacks. No chain reader has it. */
    public static final String UNKNOWN_NETWORK = "shkeeper";

    // Finer than anything SHKeeper reports, so that no amount of an unknown coin is cut.
    private static final int UNKNOWN_DECIMALS = 18;
    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,39}");
    private static final Pattern HASH = Pattern.compile("(?:0[xX])?(\\p{XDigit}{64})");
    private static final Set<String> EVM = Set.of("bsc", "ethereum", "polygon", "avalanche", "arbitrum", "optimism");

    public static final List<Coin> KNOWN = List.of(
            coin("BNB", "bsc", "BNB", 18),
            coin("BNB-USDT", "bsc", "USDT", 18),
            coin("BNB-USDC", "bsc", "USDC", 18),
            coin("ETH", "ethereum", "ETH", 18),
            coin("ETH-USDT", "ethereum", "USDT", 6),
            coin("ETH-USDC", "ethereum", "USDC", 6),
            coin("ETH-PYUSD", "ethereum", "PYUSD", 6),
            coin("ETH-DAI", "ethereum", "DAI", 18),
            coin("TRX", "tron", "TRX", 6),
            coin("USDT", "tron", "USDT", 6),
            coin("USDC", "tron", "USDC", 6),
            coin("MATIC", "polygon", "MATIC", 18),
            coin("POLYGON-USDT", "polygon", "USDT", 6),
            coin("POLYGON-USDC", "polygon", "USDC", 6),
            coin("AVAX", "avalanche", "AVAX", 18),
            coin("AVALANCHE-USDT", "avalanche", "USDT", 6),
            coin("AVALANCHE-USDC", "avalanche", "USDC", 6),
            coin("SOL", "solana", "SOL", 9),
            coin("SOLANA-USDT", "solana", "USDT", 6),
            coin("SOLANA-USDC", "solana", "USDC", 6),
            coin("SOLANA-PYUSD", "solana", "PYUSD", 6),
            coin("ARBETH", "arbitrum", "ETH", 18),
            coin("ARB-USDC", "arbitrum", "USDC", 6),
            coin("ARB-PYUSD", "arbitrum", "PYUSD", 6),
            coin("ARB-TOKEN", "arbitrum", "ARB", 18),
            coin("OPETH", "optimism", "ETH", 18),
            coin("OP-USDT", "optimism", "USDT", 6),
            coin("OP-USDC", "optimism", "USDC", 6),
            coin("OP-TOKEN", "optimism", "OP", 18),
            coin("TON", "ton", "TON", 9),
            coin("TON-USDT", "ton", "USDT", 6),
            coin("BTC", "bitcoin", "BTC", 8),
            coin("BTC-LIGHTNING", "lightning", "BTC", 8),
            coin("LTC", "litecoin", "LTC", 8),
            coin("DOGE", "dogecoin", "DOGE", 8),
            coin("XMR", "monero", "XMR", 12),
            coin("XRP", "xrp", "XRP", 6),
            coin("FIRO", "firo", "FIRO", 8),
            coin("FIRO-SPARK", "firo-spark", "FIRO", 8));

    /** A name that the table lacks becomes an asset of its own, which can never be mistaken for another. */
    public static Coin named(String name) {
        String typed = name.strip();
        if (!NAME.matcher(typed).matches()) throw new IllegalArgumentException("Not a crypto name");
        return KNOWN.stream()
                .filter(coin -> coin.name.equalsIgnoreCase(typed))
                .findFirst()
                .orElseGet(() -> coin(typed, UNKNOWN_NETWORK, typed, UNKNOWN_DECIMALS));
    }

    /** By our names, in any case. Whether a server offers the coin is for {@link ShkeeperClient#coins} to say. */
    public static Optional<Coin> of(String network, String token) {
        if (network.strip().equalsIgnoreCase(UNKNOWN_NETWORK))
            return Optional.of(token.strip()).filter(NAME.asMatchPredicate()).map(Coin::named);
        return KNOWN.stream()
                .filter(coin -> coin.asset.network().equalsIgnoreCase(network.strip())
                        && coin.asset.token().equalsIgnoreCase(token.strip()))
                .findFirst();
    }

    public boolean isKnown() {
        return !asset.network().equals(UNKNOWN_NETWORK);
    }

    public boolean isEvm() {
        return EVM.contains(asset.network());
    }

    /** One spelling per address: lower case on EVM chains, and untouched where case carries meaning. */
    public String address(String text) {
        return isEvm() ? new Address(text.strip()).value() : text.strip();
    }

    /** One spelling per transaction: hex is in lower case, with {@code 0x} on EVM chains and nowhere else. */
    public String txid(String text) {
        Matcher hex = HASH.matcher(text.strip());
        if (hex.matches()) return (isEvm() ? "0x" : "") + hex.group(1).toLowerCase(Locale.ROOT);
        if (isEvm()) throw new IllegalArgumentException("Not a transaction hash");
        return text.strip();
    }

    /** An amount that moved. SHKeeper's figures pass through binary floats, so noise goes to the nearest unit. */
    Money moved(BigDecimal wholeTokens) {
        return asset.units(
                wholeTokens.setScale(asset.decimals(), RoundingMode.HALF_UP).unscaledValue());
    }

    /** An amount to pay. SHKeeper asks for eight places even of a token that has six. */
    Money asked(BigDecimal wholeTokens) {
        return asset.units(
                wholeTokens.setScale(asset.decimals(), RoundingMode.CEILING).unscaledValue());
    }

    private static Coin coin(String name, String network, String token, int decimals) {
        return new Coin(name, new Asset(network, token, decimals));
    }
}
