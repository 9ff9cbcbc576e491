package dev.holdfast.simulator.memory;

import dev.holdfast.core.chain.Transfer;
import dev.holdfast.core.keys.DustBin;
import dev.holdfast.core.money.Asset;
import dev.holdfast.core.order.Dust;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

final class MemoryDustBin implements DustBin {
    private final Switchboard port;
    private final Map<String, Set<Transfer>> bins = new HashMap<>();

    MemoryDustBin(Switchboard port) {
        this.port = port;
    }

    @Override
    public void add(String paymentId, Transfer transfer) {
        port.run(
                "dustBin.add",
                () -> bins.computeIfAbsent(paymentId, first -> new LinkedHashSet<>())
                        .add(transfer));
    }

    @Override
    public List<Dust> totals(String paymentId) {
        return port.read("dustBin.totals", () -> {
            Map<Asset, Dust> totals = new LinkedHashMap<>();
            for (Transfer transfer : bins.getOrDefault(paymentId, Set.of())) {
                totals.merge(
                        transfer.amount().asset(),
                        new Dust(transfer.amount(), transfer.blockNumber()),
                        MemoryDustBin::sum);
            }
            return List.copyOf(totals.values());
        });
    }

    private static Dust sum(Dust one, Dust other) {
        return new Dust(one.total().plus(other.total()), Math.max(one.throughBlock(), other.throughBlock()));
    }
}
