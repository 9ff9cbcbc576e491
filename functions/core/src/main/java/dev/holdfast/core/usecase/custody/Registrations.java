package dev.holdfast.core.usecase.custody;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.chain.Token;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.domain.registry.KnownWallet;
import dev.holdfast.core.domain.registry.Register;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.store.Registry;
import java.util.List;
import java.util.function.Supplier;

/** Stores what an asset's name and a wallet stand for, before any money depends on them. */
public record Registrations(Registry registry, EarlierAssets earlierAssets) {
    /** Refuses an asset that the settings no longer offer. It asks no node, since those may serve another chain now. */
    public static void requireOffered(Network network, Asset asset, Provider provider) {
        Token.Status status = network.token(asset.token()).status();
        if (status == Token.Status.REDEFINED) throw redefined(asset);
        if (status == Token.Status.RETIRED || (status == Token.Status.REMOVED && !provider.isCustodian()))
            throw Refusal.badInput(
                    "unknown_token",
                    "token",
                    asset + " takes no new payments; token must be one of " + network.offeredSymbols());
    }

    /** For a new payment, once a node has borne the network's definition out. */
    public void beginUse(Chain chain, Asset asset, Provider provider) {
        Network network = chain.network();
        Register register = registry.read();
        if (!register(register, chain, asset, earlierAssets::recentPayments)) throw redefined(asset);
        if (provider.isCustodian()) return;
        requireNotLost(register, network);
        KnownWallet wallet = new KnownWallet(network.name(), network.escrowWallet());
        if (!register.wallets().contains(wallet)) registry.add(wallet);
    }

    /** For money that has come in another asset than was asked for. */
    public void note(Payment payment, Asset asset, Chain chain) {
        Register register = registry.read();
        register(register, chain, asset, earlierAssets::recentPayments);
        registerWallets(register, List.of(payment), chain.network());
    }

    /** Takes in what these payments were made in and to before there was a register. */
    public void adopt(List<Payment> payments, Chain chain) {
        Register register = registry.read();
        for (Token token : chain.network().tokens()) {
            Asset asset = token.asset();
            List<Payment> users = payments.stream()
                    .filter(payment -> payment.allFunds().stream()
                            .anyMatch(funds -> funds.asset().hasTheNameOf(asset)))
                    .toList();
            if (users.isEmpty()) continue;
            register(register, chain, asset, () -> users);
            registerWallets(register, users, chain.network());
        }
    }

    static void requireNotLost(Register register, Network network) {
        if (register.isLost(network.escrowWallet()))
            throw Refusal.conflict(
                    "custody_moved", "Custody has moved from the wallet that the settings name for " + network.name());
    }

    /** False if the asset's name stands for something else than the chain's definition says. */
    private boolean register(Register register, Chain chain, Asset asset, Supplier<List<Payment>> witnesses) {
        Token token = chain.network().token(asset.token());
        return register.assets().stream()
                .filter(known -> known.asset().hasTheNameOf(asset))
                .findFirst()
                .or(() -> earlierAssets
                        .meaningTo(witnesses.get(), chain, token)
                        .filter(register::admits)
                        .map(registry::add))
                .filter(known -> known.is(chain.network(), token))
                .isPresent();
    }

    private void registerWallets(Register register, List<Payment> payments, Network network) {
        payments.stream()
                .filter(payment -> !payment.rail().isCustodial())
                .map(payment -> new KnownWallet(network.name(), payment.rail().escrowWallet()))
                .distinct()
                .filter(wallet -> !register.wallets().contains(wallet))
                .forEach(registry::add);
    }

    private static Refusal redefined(Asset asset) {
        return Refusal.conflict(
                "asset_changed",
                "Earlier payments know " + asset
                        + " as another contract or chain, so it takes no new ones under this name");
    }
}
