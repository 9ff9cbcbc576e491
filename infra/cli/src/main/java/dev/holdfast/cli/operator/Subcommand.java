package dev.holdfast.cli.operator;

import static java.util.Objects.requireNonNull;

import java.io.PrintWriter;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A command that prints to its command line's streams, which tests can replace, and returns its exit code. */
public abstract class Subcommand implements Callable<Integer> {
    @Spec
    @Nullable
    CommandSpec spec;

    protected final CommandLine commandLine() {
        return requireNonNull(spec).commandLine();
    }

    protected final PrintWriter out() {
        return commandLine().getOut();
    }

    /** On standard error, which leaves standard output to the result. */
    protected final void progress(String message) {
        commandLine().getErr().println(message);
    }
}
