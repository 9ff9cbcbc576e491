package dev.holdfast.cli;

import dev.holdfast.sandbox.SandboxException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The entry point. A failure that the user can put right is one line on standard error. */
@Command(
        name = "holdfast",
        description = "Stablecoin escrow payments for a marketplace.",
        subcommands = {DemoCommand.class, SandboxCommand.class})
public final class Holdfast {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    public static void main(String[] arguments) {
        System.exit(commandLine().execute(arguments.length == 0 ? new String[] {"--help"} : arguments));
    }

    static CommandLine commandLine() {
        return new CommandLine(new Holdfast())
                .setExpandAtFiles(false)
                .setParameterExceptionHandler((problem, arguments) -> {
                    CommandLine command = problem.getCommandLine();
                    command.getErr()
                            .printf(
                                    "holdfast: %s. See ./%s --help.%n",
                                    problem.getMessage(),
                                    command.getCommandSpec().qualifiedName());
                    return ExitCode.USAGE;
                })
                .setExecutionExceptionHandler((failure, command, parsed) -> {
                    if (!(failure instanceof SandboxException)) throw failure;
                    command.getErr().println("holdfast: " + failure.getMessage());
                    return ExitCode.SOFTWARE;
                });
    }
}
