package dev.holdfast.sandbox.handlers;

import com.amazonaws.services.lambda.runtime.Context;
import com.amazonaws.services.lambda.runtime.RequestHandler;
import com.amazonaws.services.lambda.runtime.events.APIGatewayV2WebSocketEvent;
import java.time.Clock;
import java.util.Map;
import software.amazon.awssdk.core.SdkBytes;
import software.amazon.awssdk.services.apigatewaymanagementapi.ApiGatewayManagementApiClient;
import software.amazon.awssdk.services.apigatewaymanagementapi.model.GoneException;

/** Admits callers with a token, and answers each message with its route and connection id. */
public final class Chat implements RequestHandler<APIGatewayV2WebSocketEvent, Map<String, Object>> {
    private final ApiGatewayManagementApiClient connections;

    public Chat() {
        this(System.getenv(), Clock.systemUTC());
    }

    public Chat(Map<String, String> environment, Clock clock) {
        connections = new Clients(environment).connections();
    }

    @Override
    public Map<String, Object> handleRequest(APIGatewayV2WebSocketEvent event, Context context) {
        String id = event.getRequestContext().getConnectionId();
        String route = event.getRequestContext().getRouteKey();
        if (route.equals("$connect") && event.getQueryStringParameters() == null) return Map.of("statusCode", 401);
        if ("throw".equals(event.getBody())) throw new IllegalStateException("asked to");
        String name = route.equals("subscribe") ? "subscribed" : route;
        String reply = "{\"event\":\"%s\",\"data\":{\"id\":\"%s\"}}".formatted(name, id);
        try {
            connections.postToConnection(post -> post.connectionId(id).data(SdkBytes.fromUtf8String(reply)));
        } catch (GoneException e) {
            context.getLogger().log("gone at " + route + " " + id);
        }
        return Map.of("statusCode", 200);
    }
}
