package dev.holdfast.fanout;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.holdfast.api.json.Json;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicReference;

/** API Gateway's management endpoint, with connections that can be gone or refuse without a $disconnect. */
final class ManagementApi implements AutoCloseable {
    /** The status to answer with, for connections that are not well. */
    final Map<String, Integer> statuses = new ConcurrentHashMap<>();

    /** Runs once, in the middle of the next post. */
    final AtomicReference<Runnable> interruption = new AtomicReference<>(() -> {});

    private final Map<String, List<JsonNode>> frames = new ConcurrentHashMap<>();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final HttpServer server;

    ManagementApi() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/live/", this::handle);
        server.setExecutor(threads);
        server.start();
    }

    String socketUrl() {
        return "ws://127.0.0.1:" + server.getAddress().getPort() + "/live";
    }

    List<JsonNode> sentTo(String connectionId) {
        return frames.computeIfAbsent(connectionId, id -> new CopyOnWriteArrayList<>());
    }

    private void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            interruption.getAndSet(() -> {}).run();
            String connectionId = exchange.getRequestURI().getPath().replaceFirst(".*/", "");
            JsonNode frame = Json.parse(exchange.getRequestBody().readAllBytes());
            int status = statuses.getOrDefault(connectionId, 200);
            if (status == 200) sentTo(connectionId).add(frame);
            if (status == 410) exchange.getResponseHeaders().set("x-amzn-ErrorType", "GoneException");
            exchange.sendResponseHeaders(status, -1);
        }
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
