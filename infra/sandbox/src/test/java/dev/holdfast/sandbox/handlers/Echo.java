package dev.holdfast.sandbox.handlers;

import static java.util.Objects.requireNonNullElse;

import com.amazonaws.services.lambda.runtime.Context;
import com.amazonaws.services.lambda.runtime.RequestHandler;
import com.amazonaws.services.lambda.runtime.events.APIGatewayV2HTTPEvent;
import com.amazonaws.services.lambda.runtime.events.APIGatewayV2HTTPResponse;
import java.time.Clock;
import java.util.List;
import java.util.Map;

/** Answers with what it was given, or does what the query parameter {@code do} asks. */
public final class Echo implements RequestHandler<APIGatewayV2HTTPEvent, Object> {
    private final Map<String, String> environment;
    private final Clock clock;

    public Echo() {
        this(System.getenv(), Clock.systemUTC());
    }

    public Echo(Map<String, String> environment, Clock clock) {
        if ("broken".equals(environment.get("MOOD"))) throw new IllegalArgumentException("MOOD is broken");
        this.environment = environment;
        this.clock = clock;
    }

    @Override
    public Object handleRequest(APIGatewayV2HTTPEvent event, Context context) {
        Map<String, String> query = requireNonNullElse(event.getQueryStringParameters(), Map.of());
        return switch (query.getOrDefault("do", "echo")) {
            case "throw" -> throw new IllegalStateException("a detail for the log only");
            case "hang" -> hang();
            case "flood" -> "x".repeat(7_000_000);
            case "find" -> Map.of("found", isVisible(query.get("class")));
            case "mirror" ->
                APIGatewayV2HTTPResponse.builder()
                        .withStatusCode(201)
                        .withHeaders(Map.of("X-Mirror", "yes", "Access-Control-Allow-Origin", "*"))
                        .withCookies(List.of("a=1", "b=2"))
                        .withBody(event.getBody())
                        .withIsBase64Encoded(event.getIsBase64Encoded())
                        .build();
            default ->
                Map.of(
                        "event",
                        event,
                        "environment",
                        environment,
                        "now",
                        clock.instant().toString(),
                        "remaining",
                        context.getRemainingTimeInMillis());
        };
    }

    static String hang() {
        try {
            Thread.sleep(Long.MAX_VALUE);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return "interrupted";
    }

    private static boolean isVisible(String name) {
        try {
            Class.forName(name, false, Thread.currentThread().getContextClassLoader());
            return true;
        } catch (ClassNotFoundException e) {
            return false;
        }
    }
}
