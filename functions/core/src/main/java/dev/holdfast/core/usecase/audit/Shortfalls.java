package dev.holdfast.core.usecase.audit;

import dev.holdfast.core.domain.audit.Solvency;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.port.chain.ChainUnavailable;
import dev.holdfast.core.port.store.Audits;
import dev.holdfast.core.port.store.Findings;
import dev.holdfast.core.usecase.gate.GateFindings;
import java.time.InstantSource;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Keeps shortfalls in review. Only an audit that has read all the books and the chain can end one. */
public record Shortfalls(Findings findings, GateFindings gateFindings, Audits audits, InstantSource clock) {
    /**
     * Returns the lines to report: those just found, and the last audit's shortfalls that they do not disprove.
     *
     * @param complete the networks of which nothing was left unread
     */
    List<Solvency.Line> update(List<Solvency.Line> found, Set<String> complete) {
        Map<String, Solvency.Line> lines = new LinkedHashMap<>();
        found.forEach(line -> lines.put(line.findingId(), line));
        Set<String> standing = new HashSet<>();
        for (Solvency.Line line : found) {
            if (line.shortfall().isZero()) continue;
            standing.add(line.findingId());
            findings.update(findingOf(line));
        }
        for (Solvency.Line earlier : lastLines()) {
            if (earlier.shortfall().isPositive()
                    && !standing.contains(earlier.findingId())
                    && !complete.contains(earlier.asset().network())) lines.put(earlier.findingId(), earlier);
        }
        for (Finding finding : findings.open(Finding.idOf(Finding.Kind.SHORTFALL, ""))) {
            if (!standing.contains(finding.id()) && complete.contains(finding.network())) findings.clear(finding.id());
        }
        gateFindings.clearDisproved(found.stream()
                .filter(line -> complete.contains(line.asset().network()))
                .toList());
        return List.copyOf(lines.values());
    }

    /** A node that is behind would show the chain as it was before the loss. */
    void requireNoneIsNewerThan(String network, long block) {
        if (lastLines().stream()
                .anyMatch(line -> line.asset().network().equals(network)
                        && line.shortfall().isPositive()
                        && line.block() > block))
            throw new ChainUnavailable(network, "its nodes are behind the last audit");
    }

    private List<Solvency.Line> lastLines() {
        return audits.last().map(Solvency::lines).orElse(List.of());
    }

    private Finding findingOf(Solvency.Line line) {
        List<String> traced = line.paymentIds();
        String detail = "At block %d the ledger owes %s and the chain holds %s: %s short"
                        .formatted(
                                line.block(),
                                line.owed(),
                                line.onChain().plain(),
                                line.shortfall().plain())
                + (line.frozen().isZero() ? "" : ". Another " + line.frozen().plain() + " cannot be moved")
                + (traced.isEmpty() ? "" : ". Traced to " + String.join(", ", traced));
        return new Finding(
                line.findingId(),
                Finding.Kind.SHORTFALL,
                line.asset().network(),
                detail,
                null,
                traced.isEmpty() ? null : traced.get(0),
                clock.instant(),
                traced);
    }
}
