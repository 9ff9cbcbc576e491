package dev.holdfast.cli.operator;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.api.json.Json;
import dev.holdfast.core.Holdfast;
import dev.holdfast.core.port.Sleeper;
import dev.holdfast.core.usecase.audit.JournalCheck;
import dev.holdfast.core.usecase.audit.JournalCheck.Fault;
import dev.holdfast.core.usecase.journal.Orders;
import dev.holdfast.core.usecase.payout.OutflowClaims;
import dev.holdfast.store.dynamo.Storage;
import dev.holdfast.store.views.JournalCrossCheck;
import java.security.SecureRandom;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;

/** Rereads every journal, and writes nothing. */
@Command(name = "verify", description = "Recheck every journal's hashes and invariants, and name the first bad commit.")
public final class VerifyCommand extends OperatorCommand {
    /** Ample for a running function to get from a transfer's claim to its commit. */
    private static final Duration CLAIM_GRACE = Duration.ofSeconds(3);

    public VerifyCommand(Map<String, String> environment) {
        super(environment);
    }

    @Override
    protected Result run() {
        Storage storage = target().storage();
        JournalCheck.Report report = new JournalCheck(storage.orders(), storage.sellers()).run();
        JournalCrossCheck crossCheck = new JournalCrossCheck(storage);
        Sleeper sleeper = time -> LockSupport.parkNanos(time.toNanos());
        Orders orders =
                Holdfast.orders(storage.orders(), storage.keys(), Clock.systemUTC(), new SecureRandom(), sleeper);
        OutflowClaims outflows = new OutflowClaims(orders, storage.keys().claims());
        Collection<Fault> faults = Stream.of(
                        report.faults(),
                        crossCheck.views(),
                        crossCheck.claims(outflows, () -> sleeper.sleep(CLAIM_GRACE)))
                .flatMap(List::stream)
                .collect(Collectors.toMap(
                        Fault::journal,
                        Function.identity(),
                        BinaryOperator.minBy(Comparator.comparingLong(Fault::version)),
                        TreeMap::new))
                .values();

        List<String> lines = new ArrayList<>(faults.stream().map(Fault::message).toList());
        lines.add(
                faults.isEmpty()
                        ? "All is sound. Journals: %d, commits: %d.".formatted(report.journals(), report.commits())
                        : "Bad journals: %d.".formatted(faults.size()));
        ObjectNode json = Json.object()
                .put("ok", faults.isEmpty())
                .put("journals", report.journals())
                .put("commits", report.commits())
                .set("faults", faultsJson(faults));
        return new Result(faults.isEmpty() ? 0 : FOUND_FAULTS, json, lines);
    }
}
