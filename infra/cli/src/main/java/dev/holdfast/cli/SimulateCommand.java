package dev.holdfast.cli;

import static java.util.Objects.requireNonNull;

import dev.holdfast.sandbox.support.SandboxException;
import dev.holdfast.simulator.Report;
import dev.holdfast.simulator.Simulation;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "simulate", description = "Play random, faulty histories in memory against an independent model.")
final class SimulateCommand implements Callable<Integer> {
    @Spec
    @Nullable
    CommandSpec spec;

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
        PrintWriter out = requireNonNull(spec).commandLine().getOut();
        if (histories < 1) throw new SandboxException("--histories must be at least 1.");
        Report report = seed == null ? Simulation.run(1, histories) : Simulation.replay(seed, out::println);
        out.println(report.summary());
        return report.passed() ? 0 : 1;
    }
}
