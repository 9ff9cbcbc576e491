package dev.holdfast.simulator.memory;

import dev.holdfast.core.journal.IdempotencyKeys;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

final class MemoryIdempotencyKeys implements IdempotencyKeys {
    private final Switchboard port;
    private final Map<String, Use> uses = new HashMap<>();

    MemoryIdempotencyKeys(Switchboard port) {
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
