package dev.holdfast.sandbox.gateway;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.lambda.Functions;
import dev.holdfast.sandbox.lambda.LambdaFunction;
import dev.holdfast.sandbox.lambda.Outcome;
import dev.holdfast.sandbox.support.Log;
import dev.holdfast.sandbox.support.Reply;
import dev.holdfast.sandbox.support.Requests;
import dev.holdfast.sandbox.support.SandboxException;
import dev.holdfast.sandbox.template.Resource;
import dev.holdfast.sandbox.template.Stack;
import java.io.IOException;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import org.eclipse.jetty.server.Request;

/** Routes HTTP requests to the functions whose HttpApi events claim them. */
public final class HttpGateway {
    private static final int MAX_BODY_BYTES = 10 * 1024 * 1024;
    private static final Reply TOO_LARGE = Reply.message(413, "Request Entity Too Large");
    private static final Reply FAILED = Reply.message(500, "Internal Server Error");

    private final List<Integration> integrations = new ArrayList<>();
    private final Cors cors;
    private final Clock clock;
    private final Log log;

    public HttpGateway(Stack stack, Functions functions, Clock clock, Log log) {
        this.clock = clock;
        this.log = log;
        var keys = new HashSet<String>();
        for (LambdaFunction function : functions.all()) {
            for (JsonNode event : function.resource().events("HttpApi").values()) {
                Route route = Route.of(event);
                if (!keys.add(route.key().replaceAll("\\{\\w+", "{"))) {
                    throw new SandboxException("The template declares the route " + route.key() + " twice.");
                }
                integrations.add(new Integration(route, function));
            }
        }
        integrations.sort(Comparator.comparing(Integration::route, Route.PRECEDENCE));
        JsonNode api = stack.resources(Resource.HTTP_API).stream()
                .map(Resource::properties)
                .findFirst()
                .orElseGet(() -> stack.globals(Resource.HTTP_API));
        cors = new Cors(api.path("CorsConfiguration"));
    }

    public Reply answer(Request request) throws IOException {
        Optional<byte[]> body = Requests.body(request, MAX_BODY_BYTES);
        if (cors.isPreflight(request)) return cors.preflight(request);
        return cors.decorate(request, body.map(bytes -> route(request, bytes)).orElse(TOO_LARGE));
    }

    private Reply route(Request request, byte[] body) {
        for (Integration integration : integrations) {
            Optional<JsonNode> event;
            try {
                event = integration
                        .route()
                        .match(request.getMethod(), Requests.rawPath(request))
                        .map(parameters ->
                                HttpPayload.event(request, integration.route(), parameters, body, clock.instant()));
            } catch (IllegalArgumentException malformedEscape) {
                return Reply.message(400, "Bad Request");
            }
            if (event.isPresent()) return invoke(integration.function(), event.get());
        }
        return Reply.message(404, "Not Found");
    }

    private Reply invoke(LambdaFunction function, JsonNode event) {
        Outcome outcome = function.invoke(event);
        if (outcome instanceof Outcome.TooLarge) return TOO_LARGE;
        if (!(outcome instanceof Outcome.Returned returned)) return FAILED;
        Optional<Reply> reply = HttpPayload.reply(returned.value());
        if (reply.isEmpty()) log.problem(function.id(), "The result is not a valid HTTP response");
        return reply.orElse(FAILED);
    }

    private record Integration(Route route, LambdaFunction function) {}
}
