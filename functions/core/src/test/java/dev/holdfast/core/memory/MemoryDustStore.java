package dev.holdfast.core.memory;

import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.TransferId;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.order.Dust;
import dev.holdfast.core.port.store.DustStore;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

final class MemoryDustStore implements DustStore {
    private final PortCalls port;
    private final Map<String, Map<TransferId, Transfer>> bins = new HashMap<>();

    MemoryDustStore(PortCalls port) {
        this.port = port;
    }

    @Override
    public void add(String paymentId, Transfer transfer) {
        port.run(
                "dustStore.add",
                () -> bins.computeIfAbsent(paymentId, first -> new LinkedHashMap<>())
                        .put(transfer.id(), transfer));
    }

    @Override
    public List<Dust> totals(String paymentId) {
        return port.read("dustStore.totals", () -> {
            Map<Asset, Dust> totals = new LinkedHashMap<>();
            for (Transfer transfer : bins.getOrDefault(paymentId, Map.of()).values()) {
                totals.merge(
                        transfer.amount().asset(),
                        new Dust(transfer.amount(), transfer.blockNumber()),
                        MemoryDustStore::sum);
            }
            return List.copyOf(totals.values());
        });
    }

    @Override
    public List<Transfer> addedFrom(String paymentId, String network, TxHash txHash) {
        return port.read(
                "dustStore.addedFrom",
                () -> bins.getOrDefault(paymentId, Map.of()).values().stream()
                        .filter(dust -> dust.id().txHash().equals(txHash))
                        .toList());
    }

    private static Dust sum(Dust one, Dust other) {
        return new Dust(one.total().plus(other.total()), Math.max(one.throughBlock(), other.throughBlock()));
    }
}
