package dev.holdfast.core.memory;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.registry.CustodyMove;
import dev.holdfast.core.domain.registry.KnownAsset;
import dev.holdfast.core.domain.registry.KnownWallet;
import dev.holdfast.core.domain.registry.Register;
import dev.holdfast.core.port.store.Registry;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

final class MemoryRegistry implements Registry {
    private final PortCalls port;
    private final Map<List<String>, KnownAsset> assets = new LinkedHashMap<>();
    private final Set<KnownWallet> wallets = new LinkedHashSet<>();
    private final Map<Address, CustodyMove> moves = new LinkedHashMap<>();

    MemoryRegistry(PortCalls port) {
        this.port = port;
    }

    @Override
    public Register read() {
        return port.read("registry.read", this::content);
    }

    @Override
    public KnownAsset add(KnownAsset known) {
        return port.write(
                "registry.addAsset",
                () -> assets.computeIfAbsent(
                        List.of(known.asset().network(), known.asset().token()), free -> known));
    }

    @Override
    public void add(KnownWallet wallet) {
        port.run("registry.addWallet", () -> wallets.add(wallet));
    }

    @Override
    public void store(CustodyMove move) {
        port.run(
                "registry.store",
                () -> moves.merge(move.lost(), move, (stored, next) -> stored.isAgreed() ? stored : next));
    }

    Register content() {
        return new Register(List.copyOf(assets.values()), List.copyOf(wallets), List.copyOf(moves.values()));
    }

    void clear() {
        assets.clear();
        wallets.clear();
    }
}
