package dev.holdfast.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.cli.operator.OperatorException;
import dev.holdfast.cli.operator.Subcommand;
import dev.holdfast.sandbox.SandboxInfo;
import dev.holdfast.sandbox.runtime.FunctionSpec;
import dev.holdfast.sandbox.support.AtomicFiles;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.servers.ProjectRoot;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The files name the sandbox's ports, so they last until it restarts. */
@Command(name = "sam-env", description = "Write the env file and sample events that point sam local at a sandbox.")
final class SamEnvCommand extends Subcommand {
    @Option(
            names = "--sandbox",
            required = true,
            paramLabel = "DIR",
            description = "The data directory of a running sandbox.")
    Path sandbox = Path.of("");

    @Override
    public Integer call() {
        SandboxInfo info = SandboxInfo.read(sandbox);
        Path folder = sandbox.resolve("sam");
        ObjectNode variables = Json.object();
        try {
            FunctionSpec.ofSandbox(sandbox).forEach((id, function) -> {
                variables.set(id, Json.MAPPER.valueToTree(new TreeMap<>(function.environment())));
                AtomicFiles.write(folder.resolve(SampleEvents.fileOf(id).getFileName()), SampleEvents.signed(id, info));
            });
            AtomicFiles.write(folder.resolve("env.json"), variables.toPrettyString() + "\n");
            AtomicFiles.write(folder.resolve("template.yaml"), template(info));
        } catch (IOException | UncheckedIOException failure) {
            throw new OperatorException("Cannot write the files in " + folder + ": " + failure.getMessage(), failure);
        }
        PrintWriter out = out();
        out.println("Wrote env.json, template.yaml and a signed event for each function in " + folder + ". Run there:");
        out.println("  export AWS_ACCESS_KEY_ID=local AWS_SECRET_ACCESS_KEY=local AWS_REGION=" + info.region());
        out.println(
                "  sam local invoke IntentsFunction --event intents.json --env-vars env.json --docker-network host");
        out.println("  sam local start-api --port 3001 --env-vars env.json --docker-network host");
        out.flush();
        return 0;
    }

    /** SAM passes on only the variables that a template declares, and without endpoints the SDK would call AWS. */
    private static String template(SandboxInfo info) throws IOException {
        Path root = ProjectRoot.find();
        String endpoints = Stream.of("DYNAMODB", "SQS", "SECRETS_MANAGER")
                .map(service -> "        AWS_ENDPOINT_URL_" + service + ": " + info.dynamoUrl() + "\n")
                .collect(Collectors.joining());
        return Files.readString(root.resolve("template.yaml"))
                .replaceFirst("(?m)^    Environment:\n      Variables:\n", "$0" + endpoints)
                // The jars run on either, and Docker would need an emulator for the other one.
                .replace("[arm64]", System.getProperty("os.arch").equals("aarch64") ? "[arm64]" : "[x86_64]")
                .replace("CodeUri: ", "CodeUri: " + root + "/");
    }
}
