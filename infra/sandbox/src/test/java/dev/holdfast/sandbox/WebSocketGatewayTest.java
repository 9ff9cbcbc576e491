package dev.holdfast.sandbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.client.Listener;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import software.amazon.awssdk.core.SdkBytes;
import software.amazon.awssdk.services.apigatewaymanagementapi.ApiGatewayManagementApiClient;
import software.amazon.awssdk.services.apigatewaymanagementapi.model.GoneException;
import software.amazon.awssdk.services.apigatewaymanagementapi.model.PayloadTooLargeException;

class WebSocketGatewayTest {
    private final NotesStack stack = NotesStack.shared();
    private final ApiGatewayManagementApiClient connections = stack.aws.connections();

    @AutoClose
    private final Listener listener = stack.client.as("ann", "buyer").listen();

    private final String id = listener.subscribe("room").at("/data/id").asText();

    @Test
    void connectRefusesTheHandshakeWithItsOwnStatus() {
        assertThatThrownBy(stack.client.anonymous()::listen)
                .isInstanceOfSatisfying(
                        Listener.Refused.class,
                        refused -> assertThat(refused.status()).isEqualTo(401));
    }

    @Test
    void aMessageWithoutARouteGoesToTheDefault() {
        listener.send("not json");
        listener.send(Map.of("action", "$disconnect"));
        listener.send("throw");

        listener.awaitMessage(message -> message.path("message").asText().equals("Internal server error"));
        assertThat(listener.messages("$default")).hasSize(2);
    }

    @Test
    void aConnectionIsGoneBeforeConnectReturnsAndAfterItCloses() {
        listener.close();

        assertThatThrownBy(() -> post("late")).isInstanceOf(GoneException.class);
        await().untilAsserted(
                        () -> assertThat(stack.log()).contains("gone at $connect " + id, "gone at $disconnect " + id));
    }

    @Test
    void aFunctionCanCloseAConnection() {
        connections.deleteConnection(delete -> delete.connectionId(id));

        assertThat(listener.awaitClose()).isEqualTo(1000);
    }

    @Test
    void aPostMaySpanFramesUpTo128Kilobytes() {
        String text = "x" + "😀".repeat(25_000);
        post(text);

        assertThat(listener.awaitMessage(JsonNode::isTextual).asText()).isEqualTo(text);
        assertThatThrownBy(() -> post(text + text)).isInstanceOf(PayloadTooLargeException.class);
    }

    @Test
    void anOversizedMessageClosesTheConnection() {
        listener.send("x".repeat(128 * 1024 + 1));

        assertThat(listener.awaitClose()).isEqualTo(1009);
    }

    private void post(String text) {
        connections.postToConnection(post -> post.connectionId(id).data(SdkBytes.fromUtf8String(text)));
    }
}
