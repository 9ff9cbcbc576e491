package dev.holdfast.core.memory;

import dev.holdfast.core.domain.audit.Solvency;
import dev.holdfast.core.port.store.Audits;
import java.util.Optional;

final class MemoryAudits implements Audits {
    private final PortCalls port;
    private Optional<Solvency> last = Optional.empty();

    MemoryAudits(PortCalls port) {
        this.port = port;
    }

    @Override
    public Optional<Solvency> last() {
        return port.read("audits.last", () -> last);
    }

    @Override
    public void store(Solvency solvency) {
        port.run("audits.store", () -> last = Optional.of(solvency));
    }
}
