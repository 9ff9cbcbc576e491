package dev.holdfast.e2e;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.client.Listener;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads a WebSocket connection without waiting on time. */
final class Sockets {
    private Sockets() {}

    /** Everything that was sent before a pong has arrived with it. */
    static List<JsonNode> heard(Market market, Listener listener) {
        market.client.awaitIdle();
        ask(listener, Map.of("action", "ping"));
        return listener.messages().stream().filter(message -> message.has("id")).toList();
    }

    /** Sends a frame and returns its reply. */
    static JsonNode ask(Listener listener, Object frame) {
        Set<JsonNode> earlier = Collections.newSetFromMap(new IdentityHashMap<>());
        earlier.addAll(listener.messages());
        listener.send(frame);
        return listener.awaitMessage(message -> !message.has("id") && !earlier.contains(message));
    }

    /** Such as {@code buyer: payment-update completed/funded}. */
    static String gist(JsonNode message) {
        JsonNode data = message.path("data");
        String detail = data.has("escrowState")
                ? data.path("status").asText() + "/" + data.path("escrowState").asText()
                : data.path("eventType").asText()
                        + data.path("type").asText()
                        + data.at("/instruction/state").asText();
        return message.path("room").asText().replaceFirst("-.*", "") + ": "
                + message.path("event").asText() + " " + detail;
    }
}
