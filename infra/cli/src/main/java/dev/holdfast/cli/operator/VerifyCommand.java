package dev.holdfast.cli.operator;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.adapters.dynamo.Storage;
import dev.holdfast.adapters.json.Json;
import dev.holdfast.adapters.views.Witnesses;
import dev.holdfast.core.usecase.audit.JournalCheck;
import dev.holdfast.core.usecase.audit.JournalCheck.Fault;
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
        Witnesses witnesses = new Witnesses(storage);
        Collection<Fault> faults = Stream.of(
                        report.faults(),
                        witnesses.views(),
                        witnesses.claims(() -> LockSupport.parkNanos(CLAIM_GRACE.toNanos())))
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
                .set("faults", FaultsJson.of(faults));
        return new Result(faults.isEmpty() ? 0 : FOUND_FAULTS, json, lines);
    }
}
