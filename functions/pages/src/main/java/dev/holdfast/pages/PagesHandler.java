package dev.holdfast.pages;

import com.amazonaws.services.lambda.runtime.Context;
import com.amazonaws.services.lambda.runtime.RequestHandler;
import com.amazonaws.services.lambda.runtime.events.APIGatewayV2HTTPEvent;
import com.amazonaws.services.lambda.runtime.events.APIGatewayV2HTTPResponse;
import dev.holdfast.runtime.ApiHandler;
import dev.holdfast.runtime.Wiring;
import dev.holdfast.runtime.config.Environment;
import dev.holdfast.runtime.priming.Priming;
import java.net.URI;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The pages and their files, which lie outside the API's base and may be binary, and the pages' API routes. */
public final class PagesHandler implements RequestHandler<APIGatewayV2HTTPEvent, APIGatewayV2HTTPResponse> {
    private final StaticFiles staticFiles;
    private final Api api;

    public PagesHandler() {
        this(System.getenv(), Clock.systemUTC());
    }

    public PagesHandler(Map<String, String> environment, Clock clock) {
        this.staticFiles = new StaticFiles(URI.create(new Environment(environment).required("WEBSOCKET_URL")));
        this.api = new Api(environment, clock);
    }

    /** As API Gateway writes them. */
    public Set<String> routeKeys() {
        return Stream.concat(staticFiles.routeKeys().stream(), api.routeKeys().stream())
                .collect(Collectors.toUnmodifiableSet());
    }

    public Optional<Priming> priming() {
        return api.priming();
    }

    @Override
    public APIGatewayV2HTTPResponse handleRequest(APIGatewayV2HTTPEvent event, Context context) {
        return staticFiles.routeKeys().contains(event.getRouteKey())
                ? staticFiles.answer(event)
                : api.handleRequest(event, context);
    }

    private static final class Api extends ApiHandler {
        Api(Map<String, String> environment, Clock clock) {
            super(new Wiring(environment, clock), List.of(CheckoutRoutes::add, ConsoleRoutes::add));
            rehearses(environment, Api::new, Map.of("GET /{id}/checkout", ""));
        }
    }
}
