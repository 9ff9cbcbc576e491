package dev.holdfast.fanout.sockets;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.api.json.Json;
import dev.holdfast.runtime.Wiring;
import java.net.URI;
import java.util.List;
import software.amazon.awssdk.core.SdkBytes;
import software.amazon.awssdk.services.apigatewaymanagementapi.ApiGatewayManagementApiClient;
import software.amazon.awssdk.services.apigatewaymanagementapi.model.GoneException;

/** API Gateway's side of the open sockets. */
final class Gateway {
    private final ApiGatewayManagementApiClient client;

    Gateway(Wiring wiring) {
        String endpoint = wiring.environment().required("WEBSOCKET_URL").replaceFirst("^ws", "http");
        this.client = wiring.aws()
                .configure(ApiGatewayManagementApiClient.builder(), "APIGATEWAYMANAGEMENTAPI")
                .endpointOverride(URI.create(endpoint))
                .build();
    }

    /** Sends the frames in order. False if the connection is gone. */
    boolean send(String connectionId, List<ObjectNode> frames) {
        return unlessGone(() -> frames.forEach(frame -> client.postToConnection(
                post -> post.connectionId(connectionId).data(SdkBytes.fromUtf8String(Json.text(frame))))));
    }

    /** Says why, since API Gateway closes without a reason. */
    void dismiss(String connectionId, String code, String message) {
        if (send(connectionId, List.of(Frames.error(null, code, message)))) {
            unlessGone(() -> client.deleteConnection(delete -> delete.connectionId(connectionId)));
        }
    }

    void dismissExpired(Connection connection) {
        dismiss(connection.id(), "token_expired", "The token has expired; connect again with a new one");
    }

    private static boolean unlessGone(Runnable call) {
        try {
            call.run();
            return true;
        } catch (GoneException gone) {
            return false;
        }
    }
}
