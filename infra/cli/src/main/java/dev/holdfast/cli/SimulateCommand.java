package dev.holdfast.cli;

import dev.holdfast.cli.operator.Subcommand;
import dev.holdfast.sandbox.support.SandboxException;
import dev.holdfast.simulator.Report;
import dev.holdfast.simulator.Simulation;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "simulate", description = "Play random, faulty histories in memory against an independent model.")
final class SimulateCommand extends Subcommand {
    @Option(
            names = "--histories",
            paramLabel = "N",
            defaultValue = "2000",
            description = "How many, from seed 1 on (default 2000).")
    long histories;

    @Option(names = "--seed", paramLabel = "N", description = "Replay this one history and show every step.")
    @Nullable
    Long seed;

    @Override
    public Integer call() {
        PrintWriter out = out();
        if (histories < 1) throw new SandboxException("--histories must be at least 1.");
        Report report = seed == null ? Simulation.run(1, histories) : Simulation.replay(seed, out::println);
        out.println(report.summary());
        return report.passed() ? 0 : 1;
    }
}
