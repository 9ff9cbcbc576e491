package dev.holdfast.sandbox.providers.requestnetwork;

import dev.holdfast.servers.DevChain;
import dev.holdfast.servers.DevChain.Preset;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A token on one of the sandbox's chains, under the API's names. */
record Currency(Preset preset, DevChain.Token token) {
    static final List<Currency> ALL = Stream.of(Preset.values())
            .flatMap(preset -> preset.tokens().stream().map(token -> new Currency(preset, token)))
            .toList();

    static Optional<Currency> withId(String id) {
        return ALL.stream().filter(currency -> currency.id().equals(id)).findFirst();
    }

    String network() {
        return preset == Preset.ETHEREUM ? "mainnet" : preset.network();
    }

    String id() {
        return token.symbol() + "-" + network();
    }

    boolean canExpress(BigDecimal amount) {
        return amount.stripTrailingZeros().scale() <= token.decimals();
    }

    BigInteger units(BigDecimal amount) {
        return token.units(amount);
    }

    /** Whole tokens with at least one decimal place, such as {@code 240.0}. */
    String format(BigInteger units) {
        BigDecimal amount = token.wholeTokens(units).stripTrailingZeros();
        return amount.setScale(Math.max(1, amount.scale())).toPlainString();
    }
}
