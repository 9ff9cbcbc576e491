package dev.holdfast.cli.doctor;

import dev.holdfast.runtime.config.AwsClients;
import dev.holdfast.sandbox.runtime.FunctionSpec;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import software.amazon.awssdk.services.lambda.LambdaClient;

/**
 * The settings that the functions really run with.
 *
 * @param isReal whether it is a stack on AWS, where nothing of a sandbox belongs
 * @param settings the functions' variables, without those that say where AWS is and who is calling
 * @param unpublished functions whose {@code live} alias has older settings than the stack
 */
public record Deployment(boolean isReal, Map<String, String> settings, List<String> unpublished) {
    /** Between them, they have every setting and every secret. */
    public static final List<String> FUNCTIONS =
            List.of("IntentsFunction", "PayoutsFunction", "PagesFunction", "WebhooksFunction", "WebhookSenderFunction");

    public static Deployment ofSandbox(Path directory) {
        Map<String, String> settings = new HashMap<>();
        FunctionSpec.ofSandbox(directory).values().forEach(function -> settings.putAll(function.environment()));
        return new Deployment(false, withoutAws(settings), List.of());
    }

    /** {@code outputs} gives a function's name by its logical id. */
    public static Deployment ofStack(AwsClients aws, UnaryOperator<String> outputs) {
        Map<String, String> settings = new HashMap<>();
        List<String> unpublished = new ArrayList<>();
        try (LambdaClient lambda =
                aws.configure(LambdaClient.builder(), "LAMBDA").build()) {
            for (String id : FUNCTIONS) {
                Map<String, String> live = variables(lambda, outputs.apply(id), "live");
                if (!live.equals(variables(lambda, outputs.apply(id), "$LATEST"))) unpublished.add(id);
                settings.putAll(live);
            }
        }
        return new Deployment(true, withoutAws(settings), unpublished);
    }

    private static Map<String, String> variables(LambdaClient lambda, String name, String qualifier) {
        var environment = lambda.getFunctionConfiguration(
                        get -> get.functionName(name).qualifier(qualifier))
                .environment();
        return environment == null ? Map.of() : environment.variables();
    }

    private static Map<String, String> withoutAws(Map<String, String> variables) {
        variables.keySet().removeIf(name -> name.startsWith("AWS_"));
        return Map.copyOf(variables);
    }
}
