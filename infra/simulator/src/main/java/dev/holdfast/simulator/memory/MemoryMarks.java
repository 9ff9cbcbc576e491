package dev.holdfast.simulator.memory;

import static java.util.Objects.requireNonNull;

import dev.holdfast.core.keys.Marks;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

final class MemoryMarks implements Marks {
    private final Switchboard port;
    private final Map<String, Instant> seen = new HashMap<>();
    private final Map<String, Lease> leases = new HashMap<>();

    MemoryMarks(Switchboard port) {
        this.port = port;
    }

    @Override
    public Instant firstSeen(String name, Instant now) {
        port.run("marks.firstSeen", () -> seen.putIfAbsent(name, now));
        return requireNonNull(seen.get(name));
    }

    @Override
    public boolean isSeen(String name) {
        return port.read("marks.isSeen", () -> seen.containsKey(name));
    }

    @Override
    public Optional<Lease> take(String name, String candidate, Instant now, Instant until) {
        return Lease.after(
                        port.read("marks.lease", () -> Optional.ofNullable(leases.get(name))),
                        new Lease(name, candidate, until, 1),
                        now)
                .filter(this::write);
    }

    @Override
    public void release(Lease lease) {
        write(lease.released());
    }

    private boolean write(Lease lease) {
        port.run(
                "marks.write",
                () -> leases.merge(lease.name(), lease, (stored, next) -> next.turn() > stored.turn() ? next : stored));
        return lease.equals(leases.get(lease.name()));
    }
}
