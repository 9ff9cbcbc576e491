package dev.holdfast.poller;

import com.amazonaws.services.lambda.runtime.Context;
import com.amazonaws.services.lambda.runtime.RequestHandler;
import dev.holdfast.core.domain.audit.Solvency;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.runtime.Log;
import dev.holdfast.runtime.Wiring;
import java.time.Clock;
import java.util.List;
import java.util.Map;

/** Holds the ledger against the chains, keeps the outcome for {@code GET /solvency}, and feeds the alarms. */
public final class AuditorHandler implements RequestHandler<Map<String, Object>, Map<String, Object>> {
    private final Wiring wiring;

    public AuditorHandler() {
        this(System.getenv(), Clock.systemUTC());
    }

    public AuditorHandler(Map<String, String> environment, Clock clock) {
        this.wiring = new Wiring(environment, clock);
    }

    @Override
    public Map<String, Object> handleRequest(Map<String, Object> event, Context context) {
        Solvency solvency = wiring.holdfast().auditor().audit(Wiring.timeIsUp(context));

        Log log = wiring.log(context);
        List<Finding> findings = wiring.storage().keys().findings().open();
        solvency.problems().forEach(problem -> log.warn("Not audited", Map.of("problem", problem)));
        log.metric("Shortfalls", count(findings, Finding.Kind.SHORTFALL), Map.of());
        log.metric("UnexplainedOutflows", count(findings, Finding.Kind.UNEXPLAINED_OUTFLOW), Map.of());
        log.metric("StuckPayouts", wiring.holdfast().openInstructions().stuck().size(), Map.of());
        log.metric("AuditProblems", solvency.problems().size(), Map.of());
        return Map.of("solvent", solvency.isProven(), "problems", solvency.problems());
    }

    private static long count(List<Finding> findings, Finding.Kind kind) {
        return findings.stream().filter(finding -> finding.kind() == kind).count();
    }
}
