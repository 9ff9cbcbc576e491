package dev.holdfast.core.memory;

import static java.util.Objects.requireNonNull;

import dev.holdfast.core.port.store.SeenMarkers;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;

final class MemorySeenMarkers implements SeenMarkers {
    private final PortCalls port;
    private final Map<String, Instant> seen = new HashMap<>();

    MemorySeenMarkers(PortCalls port) {
        this.port = port;
    }

    @Override
    public Instant firstSeen(String name, Instant now) {
        port.run("seen.firstSeen", () -> seen.putIfAbsent(name, now));
        return requireNonNull(seen.get(name));
    }

    @Override
    public boolean isSeen(String name) {
        return port.read("seen.isSeen", () -> seen.containsKey(name));
    }
}
