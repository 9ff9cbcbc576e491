package dev.holdfast.fanout;

import static java.util.Objects.requireNonNullElse;

import com.amazonaws.services.lambda.runtime.Context;
import com.amazonaws.services.lambda.runtime.RequestHandler;
import com.amazonaws.services.lambda.runtime.events.APIGatewayV2WebSocketEvent;
import com.amazonaws.services.lambda.runtime.events.APIGatewayV2WebSocketResponse;
import dev.holdfast.adapters.Lazy;
import dev.holdfast.adapters.Log;
import dev.holdfast.adapters.Wiring;
import dev.holdfast.adapters.json.Json;
import dev.holdfast.core.domain.Refusal;
import dev.holdfast.fanout.sockets.Conversation;
import java.time.Clock;
import java.util.Map;
import java.util.Optional;

/** The WebSocket API's routes: a client arriving, speaking and leaving. */
public final class ConnectionsHandler
        implements RequestHandler<APIGatewayV2WebSocketEvent, APIGatewayV2WebSocketResponse> {
    private final Wiring wiring;
    private final Lazy<Conversation> conversation;

    public ConnectionsHandler() {
        this(System.getenv(), Clock.systemUTC());
    }

    public ConnectionsHandler(Map<String, String> environment, Clock clock) {
        this.wiring = new Wiring(environment, clock);
        this.conversation = new Lazy<>(() -> new Conversation(wiring));
    }

    @Override
    public APIGatewayV2WebSocketResponse handleRequest(APIGatewayV2WebSocketEvent event, Context context) {
        String connectionId = event.getRequestContext().getConnectionId();
        String route = event.getRequestContext().getRouteKey();
        Log log = wiring.log(context);
        try {
            switch (route) {
                case "$connect" -> conversation.get().open(connectionId, token(event));
                case "$disconnect" -> conversation.get().end(connectionId);
                default -> conversation.get().answer(connectionId, requireNonNullElse(event.getBody(), ""), log);
            }
            return response(200, "");
        } catch (Refusal refusal) {
            log.info("Refused", Map.of("route", route, "connectionId", connectionId, "code", refusal.code()));
            int status = refusal.kind() == Refusal.Kind.TRY_AGAIN ? 503 : 401;
            return failure(status, refusal.code(), refusal.getMessage());
        } catch (RuntimeException failure) {
            log.error("A socket route failed", Map.of("route", route, "connectionId", connectionId), failure);
            return failure(500, "internal_error", "Something went wrong on our side");
        }
    }

    private static String token(APIGatewayV2WebSocketEvent event) {
        return Optional.ofNullable(event.getQueryStringParameters())
                .map(query -> query.get("token"))
                .filter(token -> !token.isBlank())
                .orElseThrow(() ->
                        new Refusal(Refusal.Kind.UNAUTHENTICATED, "missing_token", "Connect with ?token=JWT", null));
    }

    private static APIGatewayV2WebSocketResponse failure(int status, String code, String message) {
        return response(
                status,
                Json.text(Json.object().put("success", false).put("code", code).put("message", message)));
    }

    private static APIGatewayV2WebSocketResponse response(int status, String body) {
        APIGatewayV2WebSocketResponse response = new APIGatewayV2WebSocketResponse();
        response.setStatusCode(status);
        response.setBody(body);
        return response;
    }
}
