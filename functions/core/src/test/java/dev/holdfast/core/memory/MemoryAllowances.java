package dev.holdfast.core.memory;

import dev.holdfast.core.port.store.Allowances;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

final class MemoryAllowances implements Allowances {
    private final PortCalls port;
    private final Map<String, Map<String, Spending>> byAdmin = new HashMap<>();

    MemoryAllowances(PortCalls port) {
        this.port = port;
    }

    @Override
    public void store(String admin, Spending spending) {
        port.run(
                "allowances.store",
                () -> byAdmin.computeIfAbsent(admin, first -> new HashMap<>()).put(spending.attempt(), spending));
    }

    @Override
    public List<Spending> of(String admin) {
        return port.read(
                "allowances.of",
                () -> List.copyOf(byAdmin.getOrDefault(admin, Map.of()).values()));
    }
}
