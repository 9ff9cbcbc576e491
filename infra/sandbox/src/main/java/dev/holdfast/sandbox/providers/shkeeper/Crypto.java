package dev.holdfast.sandbox.providers.shkeeper;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.holdfast.sandbox.providers.Ids;
import dev.holdfast.servers.Abi;
import dev.holdfast.servers.DevChain;
import dev.holdfast.servers.DevChain.Preset;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Optional;
import java.util.stream.Stream;

/** The coins that the simulator offers. Those without a chain exist only in its books. */
enum Crypto {
    BNB_USDT("BNB-USDT", "BEP20 USDT", "bsc"),
    BNB_USDC("BNB-USDC", "BEP20 USDC", "bsc"),
    ETH_USDT("ETH-USDT", "ERC20 USDT", "ethereum"),
    ETH_USDC("ETH-USDC", "ERC20 USDC", "ethereum"),
    TRON_USDT("USDT", "TRC20 USDT", "tron"),
    SOLANA_USDC("SOLANA-USDC", "Solana USDC", "solana"),
    BTC("BTC", "Bitcoin", "bitcoin");

    private static final BigDecimal BTC_IN_USD = new BigDecimal("50000");
    private static final BigDecimal EUR_IN_USD = new BigDecimal("1.1");
    private static final int TRON_ADDRESS_VERSION = 0x41;

    final String wireName;
    final String displayName;
    final String network;

    Crypto(String wireName, String displayName, String network) {
        this.wireName = wireName;
        this.displayName = displayName;
        this.network = network;
    }

    static Optional<Crypto> named(String name) {
        return Stream.of(values())
                .filter(crypto -> crypto.wireName.equals(name))
                .findFirst();
    }

    @JsonValue
    @Override
    public String toString() {
        return wireName;
    }

    Optional<Preset> preset() {
        return Stream.of(Preset.values())
                .filter(preset -> preset.network().equals(network))
                .findFirst();
    }

    /** Of a coin that has a chain. */
    DevChain.Token token() {
        return preset().orElseThrow().token(wireName.substring(wireName.indexOf('-') + 1));
    }

    BigInteger units(BigDecimal amount) {
        return amount.setScale(token().decimals(), RoundingMode.CEILING).unscaledValue();
    }

    /** In USD or EUR. */
    BigDecimal rate(String fiat) {
        BigDecimal usd = this == BTC ? BTC_IN_USD : BigDecimal.ONE;
        return fiat.equals("EUR") ? usd.divide(EUR_IN_USD, 8, RoundingMode.HALF_EVEN) : usd;
    }

    String newAddress() {
        return switch (this) {
            case TRON_USDT -> Ids.base58Check(TRON_ADDRESS_VERSION);
            case SOLANA_USDC -> Ids.base58(32);
            case BTC -> Ids.base58Check(0);
            default -> Abi.address(Ids.hex(20));
        };
    }

    /** For a coin without a chain. */
    String newTxid() {
        return this == SOLANA_USDC ? Ids.base58(64) : Ids.hex(32);
    }

    /** SHKeeper's usual spelling of a number: at most ten places, and no trailing zeros. */
    static String plain(BigDecimal number) {
        return number.setScale(10, RoundingMode.HALF_EVEN).stripTrailingZeros().toPlainString();
    }

    static String padded(BigDecimal number, int places) {
        return number.setScale(places, RoundingMode.HALF_EVEN).toString();
    }
}
