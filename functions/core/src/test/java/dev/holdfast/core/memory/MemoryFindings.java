package dev.holdfast.core.memory;

import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.port.store.Findings;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

final class MemoryFindings implements Findings {
    private final PortCalls port;
    private final Map<String, Finding> open = new LinkedHashMap<>();
    private final Map<String, Finding> dismissed = new LinkedHashMap<>();

    MemoryFindings(PortCalls port) {
        this.port = port;
    }

    @Override
    public void report(Finding finding) {
        port.run("findings.report", () -> {
            if (!dismissed.containsKey(finding.id())) open.putIfAbsent(finding.id(), finding);
        });
    }

    @Override
    public List<Finding> open() {
        return port.read("findings.open", () -> List.copyOf(open.values()));
    }

    @Override
    public void update(Finding finding) {
        port.run("findings.update", () -> open.put(finding.id(), finding));
    }

    @Override
    public List<Finding> open(String idPrefix) {
        return port.read("findings.open", () -> beginningWith(idPrefix, open));
    }

    @Override
    public List<Finding> dismissed(String idPrefix) {
        return port.read("findings.dismissed", () -> beginningWith(idPrefix, dismissed));
    }

    @Override
    public void clear(String id) {
        port.run("findings.clear", () -> open.remove(id));
    }

    @Override
    public boolean dismiss(String id, Actor admin, String reason, Instant at) {
        return port.write("findings.dismiss", () -> {
            Finding finding = open.remove(id);
            if (finding != null) dismissed.put(id, finding);
            return dismissed.containsKey(id);
        });
    }

    private static List<Finding> beginningWith(String idPrefix, Map<String, Finding> findings) {
        return findings.values().stream()
                .filter(finding -> finding.id().startsWith(idPrefix))
                .toList();
    }
}
