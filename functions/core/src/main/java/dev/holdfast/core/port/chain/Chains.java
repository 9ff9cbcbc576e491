package dev.holdfast.core.port.chain;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Token;
import dev.holdfast.core.domain.money.Asset;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The enabled chains, by name. */
public final class Chains {
    private final Map<String, Chain> byName = new LinkedHashMap<>();

    public Chains(List<? extends Chain> chains) {
        chains.forEach(chain -> byName.put(chain.network().name(), chain));
    }

    public Collection<Chain> all() {
        return Collections.unmodifiableCollection(byName.values());
    }

    /** The chain that a caller named, in any letter case. */
    public Chain named(String network) {
        Chain chain = byName.get(network.toLowerCase(Locale.ROOT));
        if (chain == null)
            throw Refusal.badInput("unknown_network", "network", "network must be one of " + byName.keySet());
        return chain;
    }

    /** The chain of money that is already on the books. */
    public Chain of(Asset asset) {
        Chain chain = byName.get(asset.network());
        if (chain == null) throw new ChainUnavailable(asset.network(), "it has no RPC URL any more");
        return chain;
    }

    public Optional<Chain> find(String network) {
        return Optional.ofNullable(byName.get(network.toLowerCase(Locale.ROOT)));
    }

    /** The asset that a caller named, in any letter case. */
    public Asset asset(String network, String token) {
        return named(network).network().token(token).asset();
    }

    /** The chain on which we can read this asset's transfers ourselves. */
    public Optional<Chain> reading(Asset asset) {
        return find(asset.network())
                .filter(chain -> chain.network()
                        .findToken(asset.token())
                        .map(Token::asset)
                        .equals(Optional.of(asset)));
    }
}
