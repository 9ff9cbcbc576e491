package dev.holdfast.providers;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Gives every request the same answer, and remembers what was asked. */
final class CannedServer implements AutoCloseable {
    static final RetrySettings BRISK =
            new RetrySettings(Duration.ofSeconds(20), 3, Duration.ofMillis(1), 5, Duration.ofHours(1));
    static final int HANG_UP = -1;

    final List<String> requests = new CopyOnWriteArrayList<>();
    private final HttpServer server;
    private volatile int status;
    private volatile String body = "";

    CannedServer() {
        // Otherwise each answer waits some 40 ms for a delayed acknowledgement.
        System.setProperty("sun.net.httpserver.nodelay", "true");
        try {
            server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        server.createContext("/", exchange -> {
            try (exchange) {
                requests.add(exchange.getRequestURI() + " "
                        + new String(exchange.getRequestBody().readAllBytes(), UTF_8));
                if (status == HANG_UP) return;
                exchange.getResponseHeaders().add("Location", "/login");
                exchange.sendResponseHeaders(status, 0);
                exchange.getResponseBody().write(body.getBytes(UTF_8));
            }
        });
        server.start();
    }

    String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort() + "/";
    }

    void answer(int newStatus, String newBody) {
        status = newStatus;
        body = newBody;
    }

    void answerWith(String sample) {
        answer(200, Samples.text(sample));
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
