package dev.holdfast.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.holdfast.sandbox.SandboxInfo;
import dev.holdfast.sandbox.runtime.FunctionSpec;
import dev.holdfast.sandbox.support.Json;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;

/** Just enough of CloudFormation and Lambda to present a sandbox as a stack, with the template's own outputs. */
@SuppressWarnings("InlineFormatString") // The XML would bury the switch.
final class StackStub implements AutoCloseable {
    private static final String STACK = "<DescribeStacksResponse><DescribeStacksResult><Stacks><member><Outputs>%s"
            + "</Outputs></member></Stacks></DescribeStacksResult></DescribeStacksResponse>";
    private static final String NO_STACK = "<ErrorResponse><Error><Code>ValidationError</Code>"
            + "<Message>Stack with id %s does not exist</Message></Error></ErrorResponse>";

    /** Settings that differ from the sandbox's. */
    final Map<String, String> changed = new HashMap<>();

    /** Settings that only {@code $LATEST} has. */
    final Map<String, String> unpublished = new HashMap<>();

    private final SandboxInfo sandbox;
    private final Map<String, FunctionSpec> functions;
    private final HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);

    StackStub(Market market) throws IOException {
        sandbox = market.sandbox.info();
        functions = FunctionSpec.ofSandbox(market.directory());
        server.createContext("/", StackStub::describeStack);
        server.createContext("/2015-03-31/functions/", exchange -> send(exchange, 200, configuration(exchange)));
        server.start();
    }

    Map<String, String> environment() {
        String url = "http://127.0.0.1:" + server.getAddress().getPort();
        return Map.of(
                "AWS_REGION",
                sandbox.region(),
                "AWS_ACCESS_KEY_ID",
                "operator",
                "AWS_SECRET_ACCESS_KEY",
                "operator",
                "AWS_ENDPOINT_URL_CLOUDFORMATION",
                url,
                "AWS_ENDPOINT_URL_LAMBDA",
                url,
                "AWS_ENDPOINT_URL_DYNAMODB",
                sandbox.dynamoUrl(),
                "AWS_ENDPOINT_URL_SECRETS_MANAGER",
                sandbox.dynamoUrl());
    }

    /** Knows the stack "holdfast", which is the sandbox, and "website", which has no outputs. */
    private static void describeStack(HttpExchange exchange) throws IOException {
        String name =
                new String(exchange.getRequestBody().readAllBytes(), UTF_8).replaceAll(".*StackName=(\\w+).*", "$1");
        switch (name) {
            case "holdfast" -> send(exchange, 200, STACK.formatted(outputs()));
            case "website" -> send(exchange, 200, STACK.formatted(""));
            default -> send(exchange, 400, NO_STACK.formatted(name));
        }
    }

    private static String outputs() {
        return TemplateFile.project()
                .document()
                .path("Outputs")
                .propertyStream()
                .filter(output -> output.getValue().path("Value").has("Ref"))
                .map(output -> "<member><OutputKey>%s</OutputKey><OutputValue>holdfast-%s</OutputValue></member>"
                        .formatted(
                                output.getKey(),
                                output.getValue().at("/Value/Ref").asText()))
                .collect(Collectors.joining());
    }

    private String configuration(HttpExchange exchange) {
        String id = exchange.getRequestURI().getPath().replaceFirst(".*/holdfast-(\\w+)/configuration", "$1");
        Map<String, String> variables = new HashMap<>(functions.get(id).environment());
        variables.putAll(changed);
        if (exchange.getRequestURI().getQuery().contains("$LATEST")) variables.putAll(unpublished);
        return Json.MAPPER
                .valueToTree(Map.of("Environment", Map.of("Variables", variables)))
                .toString();
    }

    private static void send(HttpExchange exchange, int status, String body) throws IOException {
        try (exchange) {
            exchange.sendResponseHeaders(status, 0);
            exchange.getResponseBody().write(body.getBytes(UTF_8));
        }
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
