package dev.holdfast.core.memory;

import dev.holdfast.core.port.store.IdempotencyKeys;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

final class MemoryIdempotencyKeys implements IdempotencyKeys {
    private final PortCalls port;
    private final Map<String, Use> uses = new HashMap<>();

    MemoryIdempotencyKeys(PortCalls port) {
        this.port = port;
    }

    @Override
    public Optional<Use> find(String key) {
        return port.read("idempotency.find", () -> Optional.ofNullable(uses.get(key)));
    }

    @Override
    public Use claim(String key, Use use) {
        return port.write("idempotency.claim", () -> uses.computeIfAbsent(key, free -> use));
    }
}
