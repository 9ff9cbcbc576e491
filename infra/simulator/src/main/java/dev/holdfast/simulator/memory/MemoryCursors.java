package dev.holdfast.simulator.memory;

import dev.holdfast.core.keys.Cursor;
import dev.holdfast.core.keys.Cursors;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

final class MemoryCursors implements Cursors {
    private final Switchboard port;
    private final Map<String, Cursor> cursors = new HashMap<>();
    private final Map<String, Baton> batons = new HashMap<>();

    MemoryCursors(Switchboard port) {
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
    public Optional<Baton> baton(String network) {
        return port.read("cursors.baton", () -> Optional.ofNullable(batons.get(network)));
    }

    @Override
    public void pass(String network, Baton baton) {
        port.run("cursors.pass", () -> batons.put(network, baton));
    }
}
