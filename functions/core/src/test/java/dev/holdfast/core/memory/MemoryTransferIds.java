package dev.holdfast.core.memory;

import dev.holdfast.core.domain.chain.TransferId;
import dev.holdfast.core.port.store.TransferIds;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

final class MemoryTransferIds implements TransferIds {
    private final PortCalls port;
    private final Map<String, TransferId> ids = new HashMap<>();
    private final Map<TransferId, String> holders = new HashMap<>();

    MemoryTransferIds(PortCalls port) {
        this.port = port;
    }

    @Override
    public Optional<TransferId> find(String fingerprint) {
        return port.read("transferIds.find", () -> Optional.ofNullable(ids.get(fingerprint)));
    }

    @Override
    public Optional<TransferId> pin(String fingerprint, TransferId id) {
        if (!port.write("transferIds.reserve", () -> holders.computeIfAbsent(id, free -> fingerprint))
                .equals(fingerprint)) return Optional.empty();
        return Optional.of(port.write("transferIds.pin", () -> ids.computeIfAbsent(fingerprint, free -> id)));
    }

    void clear() {
        ids.clear();
        holders.clear();
    }
}
