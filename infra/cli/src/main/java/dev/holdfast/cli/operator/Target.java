package dev.holdfast.cli.operator;

import dev.holdfast.runtime.config.AwsClients;
import dev.holdfast.runtime.config.Environment;
import dev.holdfast.sandbox.SandboxInfo;
import dev.holdfast.sandbox.support.SandboxException;
import dev.holdfast.store.dynamo.Storage;
import java.nio.file.Path;
import java.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.services.cloudformation.CloudFormationClient;
import software.amazon.awssdk.services.cloudformation.model.Output;
import software.amazon.awssdk.services.cloudformation.model.Stack;

/**
 * The deployment that a command works on.
 *
 * @param description such as "the stack payments", for messages
 * @param outputs the template's outputs by name, such as {@code ApiUrl} and {@code JournalTable}
 * @param chainDefinitions a stack's parameter of that name, or empty text
 */
public record Target(String description, Map<String, String> outputs, String chainDefinitions, AwsClients aws) {
    /** It takes nothing from the caller's environment, so that it cannot reach AWS by mistake. */
    public static Target sandbox(Path directory) {
        SandboxInfo info;
        try {
            info = SandboxInfo.read(directory);
        } catch (SandboxException none) {
            throw new OperatorException(String.valueOf(none.getMessage()), none);
        }
        Map<String, String> outputs = new HashMap<>(info.tables());
        outputs.put("ApiUrl", info.apiUrl());
        outputs.put("WebSocketUrl", info.wsUrl());
        var aws = new AwsClients(new Environment(info.operatorVariables()));
        return new Target("the sandbox on " + directory, outputs, "", aws);
    }

    /** Region and credentials come from the usual AWS variables and files. */
    public static Target stack(String name, Map<String, String> variables) {
        AwsClients aws = new AwsClients(new Environment(variables));
        try (CloudFormationClient stacks =
                aws.configure(CloudFormationClient.builder(), "CLOUDFORMATION").build()) {
            List<Stack> found =
                    stacks.describeStacks(describe -> describe.stackName(name)).stacks();
            Map<String, String> outputs = found.stream()
                    .flatMap(stack -> stack.outputs().stream())
                    .collect(Collectors.toMap(Output::outputKey, Output::outputValue));
            String chainDefinitions = found.stream()
                    .flatMap(stack -> stack.parameters().stream())
                    .filter(parameter -> parameter.parameterKey().equals("ChainDefinitions"))
                    .flatMap(parameter -> Stream.ofNullable(parameter.parameterValue()))
                    .findFirst()
                    .orElse("");
            return new Target("the stack " + name, outputs, chainDefinitions, aws);
        } catch (SdkException | IllegalArgumentException failure) {
            throw new OperatorException("Cannot read the stack " + name + ": " + causeOf(failure), failure);
        }
    }

    public String output(String name) {
        String value = outputs.get(name);
        if (value == null)
            throw new OperatorException("There is no output " + name + " in " + description + ". Is it Holdfast's?");
        return value;
    }

    public Storage storage() {
        return Storage.on(
                aws.dynamo(), output("JournalTable"), output("KeysTable"), output("ViewsTable"), Clock.systemUTC());
    }

    /** Without the request ids and attempt counts that the SDK appends. */
    static String causeOf(RuntimeException failure) {
        return String.valueOf(failure.getMessage()).replaceFirst("(?s) \\((Service|SDK Attempt Count): .*", "");
    }
}
