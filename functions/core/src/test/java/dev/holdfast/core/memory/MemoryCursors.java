package dev.holdfast.core.memory;

import dev.holdfast.core.domain.chain.Cursor;
import dev.holdfast.core.port.store.Cursors;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

final class MemoryCursors implements Cursors {
    private final PortCalls port;
    private final Map<String, Cursor> cursors = new HashMap<>();
    private final Map<String, PollerLease> leases = new HashMap<>();

    MemoryCursors(PortCalls port) {
        this.port = port;
    }

    @Override
    public Optional<Cursor> find(String network) {
        return port.read("cursors.find", () -> Optional.ofNullable(cursors.get(network)));
    }

    @Override
    public Cursor start(String network, Cursor first) {
        return port.write("cursors.start", () -> cursors.computeIfAbsent(network, none -> first));
    }

    @Override
    public void advance(String network, Cursor cursor) {
        port.run(
                "cursors.advance",
                () -> cursors.merge(network, cursor, (stored, next) -> next.block() > stored.block() ? next : stored));
    }

    @Override
    public Optional<PollerLease> pollerLease(String network) {
        return port.read("cursors.pollerLease", () -> Optional.ofNullable(leases.get(network)));
    }

    @Override
    public void store(String network, PollerLease pollerLease) {
        port.run("cursors.store", () -> leases.put(network, pollerLease));
    }
}
