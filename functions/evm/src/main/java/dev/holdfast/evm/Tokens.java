package dev.holdfast.evm;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.chain.Token;
import dev.holdfast.core.domain.money.Asset;
import java.util.List;
import java.util.Optional;

/** A network's allow-list of tokens. */
final class Tokens {
    private Tokens() {}

    /** Matches the whole asset, since the same symbol has other decimals on another chain. */
    static Token of(Network network, Asset asset) {
        return network.tokens().stream()
                .filter(token -> token.asset().equals(asset))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "%s with %d decimals is not listed on %s".formatted(asset, asset.decimals(), network.name())));
    }

    static Optional<Token> at(Network network, Address contract) {
        return network.tokens().stream()
                .filter(token -> token.address().equals(contract))
                .findFirst();
    }

    static List<Address> addresses(Network network) {
        return network.tokens().stream().map(Token::address).toList();
    }
}
