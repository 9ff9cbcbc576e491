package dev.holdfast.core.memory;

import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.port.store.Findings;
import java.time.Instant;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

final class MemoryFindings implements Findings {
    private final PortCalls port;
    private final Map<String, Finding> open = new LinkedHashMap<>();
    private final Set<String> dismissed = new HashSet<>();

    MemoryFindings(PortCalls port) {
        this.port = port;
    }

    @Override
    public void report(Finding finding) {
        port.run("findings.report", () -> {
            if (!dismissed.contains(finding.id())) open.putIfAbsent(finding.id(), finding);
        });
    }

    @Override
    public List<Finding> open() {
        return port.read("findings.open", () -> List.copyOf(open.values()));
    }

    @Override
    public void clear(String id) {
        port.run("findings.clear", () -> open.remove(id));
    }

    @Override
    public boolean dismiss(String id, Actor admin, String reason, Instant at) {
        return port.write("findings.dismiss", () -> {
            if (open.remove(id) != null) dismissed.add(id);
            return dismissed.contains(id);
        });
    }
}
