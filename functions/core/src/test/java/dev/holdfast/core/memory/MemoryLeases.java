package dev.holdfast.core.memory;

import dev.holdfast.core.port.store.Leases;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

final class MemoryLeases implements Leases {
    private final PortCalls port;
    private final Map<String, Lease> leases = new HashMap<>();

    MemoryLeases(PortCalls port) {
        this.port = port;
    }

    @Override
    public Optional<Lease> take(String name, String candidate, Instant now, Instant until) {
        return Lease.after(
                        port.read("leases.find", () -> Optional.ofNullable(leases.get(name))),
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
                "leases.write",
                () -> leases.merge(lease.name(), lease, (stored, next) -> next.turn() > stored.turn() ? next : stored));
        return lease.equals(leases.get(lease.name()));
    }
}
