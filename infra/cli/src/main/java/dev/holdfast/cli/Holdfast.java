package dev.holdfast.cli;

import dev.holdfast.cli.operator.DoctorCommand;
import dev.holdfast.cli.operator.ImportCommand;
import dev.holdfast.cli.operator.OperatorException;
import dev.holdfast.cli.operator.RebuildCommand;
import dev.holdfast.cli.operator.VerifyCommand;
import dev.holdfast.sandbox.support.SandboxException;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The entry point. A failure that the user can put right is one line on standard error. */
@Command(
        name = "holdfast",
        description = "Stablecoin escrow payments for a marketplace.",
        subcommands = {
            DemoCommand.class,
            SandboxCommand.class,
            SimulateCommand.class,
            SoakCommand.class,
            BenchCommand.class
        })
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
        return commandLine(System.getenv());
    }

    /** {@code environment} holds the AWS variables that {@code --stack} uses. */
    public static CommandLine commandLine(Map<String, String> environment) {
        return new CommandLine(new Holdfast())
                .addSubcommand(new ImportCommand(environment))
                .addSubcommand(new VerifyCommand(environment))
                .addSubcommand(new RebuildCommand(environment))
                .addSubcommand(new DoctorCommand(environment))
                .addSubcommand(new DeployTellerCommand())
                .addSubcommand(new SamEnvCommand())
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
                    if (!(failure instanceof SandboxException || failure instanceof OperatorException)) throw failure;
                    command.getErr().println("holdfast: " + failure.getMessage());
                    // For an operator command, 1 means that it ran and found a fault.
                    return failure instanceof OperatorException ? ExitCode.USAGE : ExitCode.SOFTWARE;
                });
    }
}
