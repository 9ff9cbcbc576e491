package dev.holdfast.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.holdfast.api.json.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.ToIntFunction;

/** A marketplace's webhook endpoint that keeps what it gets, and answers as a test tells it to. */
final class OutboundReceiver implements AutoCloseable {
    static final String SECRET = "whsec_" + Base64.getEncoder().encodeToString(new byte[32]);

    final List<Received> received = new CopyOnWriteArrayList<>();
    volatile ToIntFunction<Received> answer = request -> 204;

    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final HttpServer server;

    record Received(String path, Map<String, List<String>> headers, String body) {
        JsonNode json() {
            return Json.parse(body.getBytes(UTF_8));
        }

        String header(String name) {
            return headers.get(name).get(0);
        }

        String type() {
            return json().path("type").asText();
        }

        boolean isAbout(Deal deal) {
            return json().at("/data/purchaseRequestId").asText().equals(deal.orderId);
        }
    }

    OutboundReceiver() {
        try {
            server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        server.createContext("/", this::handle);
        server.setExecutor(threads);
        server.start();
    }

    String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort() + "/hooks";
    }

    List<Received> about(Deal deal) {
        return received.stream().filter(request -> request.isAbout(deal)).toList();
    }

    private void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            Map<String, List<String>> headers = new HashMap<>();
            exchange.getRequestHeaders().forEach((name, values) -> headers.put(name.toLowerCase(Locale.ROOT), values));
            var request = new Received(
                    exchange.getRequestURI().getPath(),
                    headers,
                    new String(exchange.getRequestBody().readAllBytes(), UTF_8));
            received.add(request);
            exchange.getResponseHeaders().set("Location", url() + "/moved");
            exchange.sendResponseHeaders(answer.applyAsInt(request), -1);
        }
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
