package dev.holdfast.core.domain.registry;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.chain.Token;
import dev.holdfast.core.domain.chain.Wallet;
import dev.holdfast.core.domain.money.Asset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** All that was ever used. The settings decide what is offered, and this decides what a name means. */
public record Register(List<KnownAsset> assets, List<KnownWallet> wallets, List<CustodyMove> moves) {
    public static final Register EMPTY = new Register(List.of(), List.of(), List.of());

    /**
     * The network as it is to be read. Empty if its chain is known under another name, since one transfer could then be
     * booked under both.
     */
    public Optional<Network> applyTo(Network configured) {
        if (otherNameOf(configured).isPresent()) return Optional.empty();
        List<KnownAsset> known = assetsOn(configured.name());
        long chainId = known.isEmpty() ? configured.chainId() : known.get(0).chainId();
        Map<String, Token> tokens = new LinkedHashMap<>();
        for (Token token : configured.tokens()) {
            if (chainId == configured.chainId()
                    && otherNameOf(configured, token).isEmpty())
                tokens.put(token.asset().token(), token);
        }
        for (KnownAsset asset : known) {
            Optional<Token> listed = configured.findToken(asset.asset().token());
            if (listed.filter(token -> asset.is(configured, token)).isPresent()) continue;
            boolean removed = listed.filter(token -> token.status() != Token.Status.REMOVED)
                    .isEmpty();
            tokens.put(asset.asset().token(), asset.as(removed ? Token.Status.REMOVED : Token.Status.REDEFINED));
        }
        List<Address> former = wallets.stream()
                .filter(wallet -> wallet.network().equals(configured.name())
                        && !wallet.address().equals(configured.escrowWallet()))
                .map(KnownWallet::address)
                .toList();
        return Optional.of(configured.with(chainId, List.copyOf(tokens.values()), configured.wallet(), former));
    }

    /** What {@link #applyTo} overrules, in words for the operator. */
    public List<String> objectionsTo(Network configured) {
        Optional<String> twin = otherNameOf(configured);
        if (twin.isPresent())
            return List.of("Chain id %d is already in use as %s".formatted(configured.chainId(), twin.get()));
        List<String> objections = new ArrayList<>();
        for (KnownAsset asset : assetsOn(configured.name())) {
            if (asset.chainId() != configured.chainId())
                return List.of("Payments on %s were made on chain id %d, not %d"
                        .formatted(configured.name(), asset.chainId(), configured.chainId()));
            configured
                    .findToken(asset.asset().token())
                    .filter(token -> token.status() != Token.Status.REMOVED && !asset.is(configured, token))
                    .ifPresent(token -> objections.add("Payments in %s were made at %s, with %d decimals"
                            .formatted(
                                    asset.asset(),
                                    asset.contract(),
                                    asset.asset().decimals())));
        }
        for (Token token : configured.offeredTokens()) {
            otherNameOf(configured, token)
                    .ifPresent(name -> objections.add(
                            "The contract of %s is already in use as %s".formatted(token.asset(), name)));
        }
        return objections;
    }

    /** Whether it keeps to one name for each chain and each contract, and one meaning for each name. */
    public boolean admits(KnownAsset wanted) {
        return assets.stream().allMatch(known -> {
            boolean sameNetwork = known.asset().network().equals(wanted.asset().network());
            boolean sameToken = known.asset().token().equals(wanted.asset().token());
            return sameNetwork
                    ? known.chainId() == wanted.chainId()
                            && sameToken == known.contract().equals(wanted.contract())
                    : known.chainId() != wanted.chainId();
        });
    }

    /** Whether the asset's name is registered as something else than the network defines. */
    public boolean contradicts(Network network, Asset asset) {
        return assets.stream()
                .anyMatch(
                        known -> known.asset().hasTheNameOf(asset) && !known.is(network, network.token(asset.token())));
    }

    public Optional<CustodyMove> moveOf(Address wallet) {
        return moves.stream().filter(move -> move.lost().equals(wallet)).findFirst();
    }

    public boolean isLost(Address wallet) {
        return moveOf(wallet).filter(CustodyMove::isAgreed).isPresent();
    }

    /** The wallet that now pays for what was received in {@code first}. */
    public Wallet payerFor(Wallet first, Network network) {
        Wallet wallet = first;
        for (int hops = 0; hops < moves.size() && isLost(wallet.address()); hops++)
            wallet = moveOf(wallet.address()).orElseThrow().successors().getOrDefault(network.name(), network.wallet());
        return wallet;
    }

    private List<KnownAsset> assetsOn(String network) {
        return assets.stream()
                .filter(known -> known.asset().network().equals(network))
                .toList();
    }

    private Optional<String> otherNameOf(Network network) {
        if (!assetsOn(network.name()).isEmpty()) return Optional.empty();
        return assets.stream()
                .filter(known -> known.chainId() == network.chainId())
                .map(known -> known.asset().network())
                .findFirst();
    }

    private Optional<String> otherNameOf(Network network, Token token) {
        return assetsOn(network.name()).stream()
                .filter(known -> known.contract().equals(token.address()))
                .map(known -> known.asset().token())
                .filter(name -> !name.equals(token.asset().token()))
                .findFirst();
    }
}
