package dev.holdfast.bench.soak;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The marketplace's webhook receiver. It outlives the sandbox, which a socket would not. */
final class Backend implements AutoCloseable {
    private final HttpServer server;
    private final Set<String> eventIds = ConcurrentHashMap.newKeySet();

    Backend(Weather weather) throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 256);
        server.createContext("/", exchange -> {
            try (exchange) {
                exchange.getRequestBody().readAllBytes();
                boolean fails = weather.strikes("refused webhooks", 2);
                if (!fails)
                    eventIds.add(String.valueOf(exchange.getRequestHeaders().getFirst("webhook-id")));
                exchange.sendResponseHeaders(fails ? 500 : 204, -1);
            }
        });
        server.start();
    }

    String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort() + "/";
    }

    boolean heard(String eventId) {
        return eventIds.contains(eventId);
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
