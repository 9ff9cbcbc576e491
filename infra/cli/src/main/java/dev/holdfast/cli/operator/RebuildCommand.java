package dev.holdfast.cli.operator;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.api.json.Json;
import dev.holdfast.store.views.Rebuild;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import picocli.CommandLine.Command;

/** Writes to the views alone. An interrupted run is made good by the next. */
@Command(name = "rebuild", description = "Recreate lists, queues, search and stats from the journal.")
public final class RebuildCommand extends OperatorCommand {
    public RebuildCommand(Map<String, String> environment) {
        super(environment);
    }

    @Override
    protected Result run() {
        Rebuild.Report report = new Rebuild(target().storage())
                .run(UUID.randomUUID().toString(), orders -> progress("Orders done: " + orders));

        List<String> lines = new ArrayList<>();
        report.forgotten().forEach(fault -> lines.add("The old views disagreed with the journal. " + fault.message()));
        report.broken().forEach(fault -> lines.add("Not rebuilt. " + fault.message()));
        lines.add("Orders rebuilt: %d, stray rows removed: %d.".formatted(report.orders(), report.removed()));
        ObjectNode json = Json.object()
                .put("ok", report.broken().isEmpty())
                .put("orders", report.orders())
                .put("removed", report.removed());
        json.set("faults", faultsJson(report.broken()));
        json.set("forgotten", faultsJson(report.forgotten()));
        return new Result(report.broken().isEmpty() ? 0 : FOUND_FAULTS, json, lines);
    }
}
