package dev.holdfast.cli;

import dev.holdfast.bench.soak.Soak;
import dev.holdfast.cli.operator.Subcommand;
import dev.holdfast.sandbox.support.SandboxException;
import java.io.IOException;
import java.io.PrintWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "soak",
        description =
                "Play orders on every rail through kills, throttling, bad nodes and reorgs, then check the chain.")
final class SoakCommand extends Subcommand {
    @Option(names = "--orders", paramLabel = "N", defaultValue = "1000", description = "How many (default 1000).")
    int orders;

    @Option(
            names = "--seed",
            paramLabel = "N",
            defaultValue = "1",
            description = "Draws the orders and the faults (default 1).")
    long seed;

    @Override
    public Integer call() throws IOException {
        if (orders < 1) throw new SandboxException("--orders must be at least 1.");
        Soak.Report report = Soak.run(orders, seed, this::progress);
        PrintWriter out = out();
        out.printf(
                "%d orders, %d commits and %d events in %d s, from seed %d%n",
                report.orders(), report.commits(), report.events(), report.seconds(), report.seed());
        report.stories().forEach((story, count) -> out.printf("%8d orders %s%n", count, story));
        report.faults().forEach((fault, count) -> out.printf("%8d %s%n", count, fault));
        report.failures().forEach(out::println);
        out.println(
                report.failures().isEmpty()
                        ? "Everybody got exactly their due, the chain equals the ledger, and every event arrived."
                        : "The soak failed.");
        return report.failures().isEmpty() ? 0 : 1;
    }
}
