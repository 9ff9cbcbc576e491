package dev.holdfast.core.usecase.custody;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.chain.Token;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.domain.registry.KnownAsset;
import dev.holdfast.core.domain.registry.KnownWallet;
import dev.holdfast.core.domain.registry.Register;
import dev.holdfast.core.port.store.Registry;
import java.util.List;

/** Stores what an asset's name and a wallet stand for, before any money depends on them. */
public record Registrations(Registry registry) {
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
    public void beginUse(Network network, Asset asset, Provider provider) {
        Register register = registry.read();
        Token token = network.token(asset.token());
        KnownAsset wanted = KnownAsset.of(network, token);
        if (!register.assets().contains(wanted)
                && (!register.admits(wanted) || !registry.add(wanted).is(network, token))) throw redefined(asset);
        if (provider.isCustodian()) return;
        if (register.isLost(network.escrowWallet()))
            throw Refusal.conflict(
                    "custody_moved", "Custody has moved from the wallet that the settings name for " + network.name());
        KnownWallet wallet = new KnownWallet(network.name(), network.escrowWallet());
        if (!register.wallets().contains(wallet)) registry.add(wallet);
    }

    /** For money that has come in another asset than was asked for. */
    public void note(Payment payment, Asset asset, Network network) {
        note(List.of(payment), asset, network);
    }

    /** Also takes in what was paid before there was a register. */
    public void note(List<Payment> payments, Asset asset, Network network) {
        if (payments.isEmpty()) return;
        Register register = registry.read();
        KnownAsset known = KnownAsset.of(network, network.token(asset.token()));
        if (!register.assets().contains(known) && register.admits(known)) registry.add(known);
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
