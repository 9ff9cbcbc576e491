package dev.holdfast.cli.operator;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.api.json.Json;
import dev.holdfast.core.usecase.audit.JournalCheck;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import software.amazon.awssdk.core.exception.SdkException;

/** What operator commands share: the choice of a target, {@code --json}, and errors in one line. */
public abstract class OperatorCommand extends Subcommand {
    /** The exit code of a command that ran and found something wrong. One that could not run exits with 2. */
    protected static final int FOUND_FAULTS = 1;

    @Option(names = "--sandbox", paramLabel = "DIR", description = "The data directory of a running sandbox.")
    @Nullable
    Path sandbox;

    @Option(
            names = "--stack",
            paramLabel = "NAME",
            description = "A CloudFormation stack, in the region and account of your AWS settings.")
    @Nullable
    String stack;

    @Option(names = "--json", description = "Print the result as one JSON object.")
    boolean json;

    private final Map<String, String> environment;

    protected OperatorCommand(Map<String, String> environment) {
        this.environment = environment;
    }

    /** A command's outcome, for programs and for people. */
    public record Result(int exitCode, ObjectNode json, List<String> lines) {}

    protected abstract Result run();

    @Override
    public final Integer call() {
        Result result;
        try {
            result = run();
        } catch (SdkException failure) {
            String where =
                    stack == null ? "the sandbox on " + sandbox + ". Is it still running?" : "the stack " + stack + ".";
            throw new OperatorException("Cannot use the tables of " + where + " " + Target.causeOf(failure), failure);
        }
        PrintWriter out = out();
        // Journals are named after users' ids, which must not be able to steer a terminal.
        if (json) out.println(Json.text(result.json()));
        else result.lines().forEach(line -> out.println(line.replaceAll("\\p{Cc}", "?")));
        out.flush();
        return result.exitCode();
    }

    /** Looked up only when asked for, so that a command can also have a mode that needs none. */
    protected final Target target() {
        if (sandbox != null && stack == null) return Target.sandbox(sandbox);
        if (sandbox == null && stack != null && !stack.isBlank()) return Target.stack(stack.strip(), environment);
        throw new ParameterException(commandLine(), "Give either --sandbox DIR or --stack NAME");
    }

    /** Bad commits under {@code --json}. */
    static ArrayNode faultsJson(Collection<JournalCheck.Fault> faults) {
        return Json.array(faults.stream()
                .map(fault -> Json.object()
                        .put("journal", fault.journal())
                        .put("version", fault.version())
                        .put("message", fault.message())));
    }
}
