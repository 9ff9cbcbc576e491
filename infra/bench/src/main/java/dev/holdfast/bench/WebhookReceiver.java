package dev.holdfast.bench;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;

/** The marketplace's webhook receiver. It outlives the sandbox, which a socket would not. */
public final class WebhookReceiver implements AutoCloseable {
    private final HttpServer server;
    private final Set<String> eventIds = ConcurrentHashMap.newKeySet();

    public WebhookReceiver(BooleanSupplier refuses) throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 256);
        server.createContext("/", exchange -> {
            try (exchange) {
                exchange.getRequestBody().readAllBytes();
                boolean fails = refuses.getAsBoolean();
                if (!fails)
                    eventIds.add(String.valueOf(exchange.getRequestHeaders().getFirst("webhook-id")));
                exchange.sendResponseHeaders(fails ? 500 : 204, -1);
            }
        });
        server.start();
    }

    /** The template parameters that send webhooks here. */
    public Map<String, String> parameters() {
        return Map.of(
                "MarketplaceWebhookUrl",
                "http://127.0.0.1:" + server.getAddress().getPort() + "/",
                "MarketplaceWebhookSecret",
                "whsec_" + "test".repeat(8));
    }

    public boolean heard(String eventId) {
        return eventIds.contains(eventId);
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
