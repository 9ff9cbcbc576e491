package dev.holdfast.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.api.json.Json;
import dev.holdfast.bench.speed.Bench;
import dev.holdfast.cli.operator.Subcommand;
import dev.holdfast.sandbox.support.SandboxException;
import java.io.IOException;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "bench", description = "Measure speed and cost, each figure beside its floor.")
final class BenchCommand extends Subcommand {
    @Option(names = "--json", description = "Print one JSON object.")
    boolean json;

    @Option(
            names = "--only",
            split = ",",
            paramLabel = "PART",
            description = "Some of start, command, cost, poller, latency and growth.")
    List<String> only = List.of();

    @Option(
            names = "--scale",
            paramLabel = "N",
            defaultValue = "10000",
            description = "Orders and watched addresses in the smaller of two sizes (default 10000).")
    int scale;

    @Override
    public Integer call() throws IOException {
        if (scale < 100) throw new SandboxException("--scale must be at least 100.");
        Set<Bench.Part> parts = only.isEmpty()
                ? EnumSet.allOf(Bench.Part.class)
                : only.stream().map(BenchCommand::part).collect(Collectors.toSet());
        Map<String, BigDecimal> figures =
                Bench.run(parts, scale, this::progress).all();

        PrintWriter out = out();
        if (json) {
            ObjectNode object = Json.object();
            figures.forEach((name, value) -> object.set(name, Json.verbatim(value.toPlainString())));
            out.println(Json.text(object));
        } else {
            figures.forEach(
                    (name, value) -> out.printf("%-34s %10s  %s%n", name, value.toPlainString(), verdict(name, value)));
        }
        return 0;
    }

    private static Bench.Part part(String name) {
        return Stream.of(Bench.Part.values())
                .filter(part -> part.name().equalsIgnoreCase(name.strip()))
                .findFirst()
                .orElseThrow(() -> new SandboxException("--only has no part called " + name + "."));
    }

    private static String verdict(String name, BigDecimal value) {
        BigDecimal target = Bench.TARGETS.get(name);
        if (target == null) return "";
        return (value.compareTo(target) <= 0 ? "meets" : "MISSES") + " the target of " + target;
    }
}
