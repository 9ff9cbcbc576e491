package dev.holdfast.bench;

import dev.holdfast.sandbox.support.LoopbackServer;
import dev.holdfast.sandbox.support.Reply;
import dev.holdfast.sandbox.support.Requests;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import org.eclipse.jetty.io.Content;

/** The marketplace's webhook receiver. It outlives the sandbox, which a socket would not. */
public final class WebhookReceiver implements AutoCloseable {
    private final LoopbackServer server = new LoopbackServer("webhook-receiver", 0);
    private final Set<String> eventIds = ConcurrentHashMap.newKeySet();

    public WebhookReceiver(BooleanSupplier refuses) {
        server.serve(request -> {
            Content.Source.consumeAll(request);
            if (refuses.getAsBoolean()) return Reply.empty(500);
            eventIds.add(Requests.header(request, "webhook-id"));
            return Reply.empty(204);
        });
    }

    /** The template parameters that send webhooks here. */
    public Map<String, String> parameters() {
        return Map.of(
                "MarketplaceWebhookUrl",
                "http://" + server.authority() + "/",
                "MarketplaceWebhookSecret",
                "whsec_" + "test".repeat(8));
    }

    public boolean heard(String eventId) {
        return eventIds.contains(eventId);
    }

    @Override
    public void close() {
        server.close();
    }
}
