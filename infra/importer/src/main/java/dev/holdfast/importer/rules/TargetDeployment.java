package dev.holdfast.importer.rules;

import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.chain.Token;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.order.FeeTerms;
import java.util.List;
import java.util.Optional;

/**
 * The deployment that takes the payments over.
 *
 * @param networks the chains that it reads
 * @param fee for imported money that is still to be released
 */
public record TargetDeployment(List<Network> networks, FeeTerms fee) {
    /** The network on which the service reads this asset's transfers itself. */
    public Optional<Network> reading(Asset asset) {
        return networks.stream()
                .filter(network -> network.tokens().stream().map(Token::asset).anyMatch(asset::equals))
                .findFirst();
    }

    public Optional<Asset> asset(String network, String token) {
        return networks.stream()
                .filter(known -> known.name().equals(network))
                .flatMap(known -> known.findToken(token).stream())
                .map(Token::asset)
                .findFirst();
    }
}
