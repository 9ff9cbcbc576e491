package dev.holdfast.core.domain.registry;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.chain.Token;
import dev.holdfast.core.domain.money.Asset;

/** What an asset's name stood for when it was first used. */
public record KnownAsset(Asset asset, long chainId, Address contract, boolean resetsApproval) {
    public static KnownAsset of(Network network, Token token) {
        return new KnownAsset(token.asset(), network.chainId(), token.address(), token.resetsApproval());
    }

    public boolean is(Network network, Token token) {
        return chainId == network.chainId() && asset.equals(token.asset()) && contract.equals(token.address());
    }

    Token as(Token.Status status) {
        return new Token(asset, contract, resetsApproval, status);
    }
}
