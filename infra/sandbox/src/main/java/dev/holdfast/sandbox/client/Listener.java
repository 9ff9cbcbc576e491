package dev.holdfast.sandbox.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.support.SandboxException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.net.http.WebSocketHandshakeException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A WebSocket connection that keeps every message it receives. */
public final class Listener implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(30);
    private static final int ABNORMAL_CLOSURE = 1006;

    private final List<JsonNode> messages = new ArrayList<>();
    private final CompletableFuture<Integer> closed = new CompletableFuture<>();
    private final WebSocket socket;

    Listener(HttpClient http, URI url) {
        try {
            socket = http.newWebSocketBuilder()
                    .connectTimeout(PATIENCE)
                    .buildAsync(url, new Receiver())
                    .join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof WebSocketHandshakeException refusal) {
                throw new Refused(refusal.getResponse().statusCode());
            }
            throw new SandboxException("The WebSocket did not open: " + e.getCause(), e);
        }
    }

    /** Sends a String as it is, and anything else as JSON. */
    public void send(Object message) {
        socket.sendText(new String(Caller.bytes(message), UTF_8), true).join();
    }

    /** Asks to join a room and returns the reply: event {@code subscribed} or {@code error}. */
    public JsonNode subscribe(String room) {
        int earlier = messages().size();
        send(Map.of("action", "subscribe", "room", room));
        return awaitFrom(earlier, "reply to subscribe", message -> is(message, "subscribed") || is(message, "error"));
    }

    public synchronized List<JsonNode> messages() {
        return List.copyOf(messages);
    }

    public List<JsonNode> messages(String event) {
        return messages().stream().filter(message -> is(message, event)).toList();
    }

    /** The first message of this event, whether it has arrived already or is still to come. */
    public JsonNode await(String event) {
        return await(event, data -> true);
    }

    /** The same, for a message whose {@code data} passes a test. */
    public JsonNode await(String event, Predicate<JsonNode> data) {
        return awaitFrom(0, event + " event", message -> is(message, event) && data.test(message.path("data")));
    }

    public JsonNode awaitMessage(Predicate<JsonNode> wanted) {
        return awaitFrom(0, "matching message", wanted);
    }

    /** Waits for the connection to end, and returns its close code. */
    public int awaitClose() {
        return closed.copy().orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS).join();
    }

    private synchronized JsonNode awaitFrom(int first, String what, Predicate<JsonNode> wanted) {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        try {
            while (true) {
                Optional<JsonNode> found =
                        messages.stream().skip(first).filter(wanted).findFirst();
                if (found.isPresent()) return found.get();
                long left = deadline - System.nanoTime();
                if (left <= 0 || closed.isDone())
                    throw new SandboxException("No " + what + " arrived. Received: " + messages);
                TimeUnit.NANOSECONDS.timedWait(this, left);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new SandboxException("Interrupted while waiting for a " + what, e);
        }
    }

    private static boolean is(JsonNode message, String event) {
        return message.path("event").asText().equals(event);
    }

    private synchronized void received(String text) {
        JsonNode json = Json.parse(text);
        messages.add(json.isMissingNode() ? Json.MAPPER.valueToTree(text) : json);
        notifyAll();
    }

    private synchronized void ended(int code) {
        closed.complete(code);
        notifyAll();
    }

    @Override
    public void close() {
        var unused = socket.sendClose(WebSocket.NORMAL_CLOSURE, "");
        // The server's reply shows that it has dropped the connection.
        closed.completeOnTimeout(ABNORMAL_CLOSURE, 5, TimeUnit.SECONDS).join();
        socket.abort();
    }

    /** The server answered the handshake with an HTTP error. */
    public static final class Refused extends RuntimeException {
        private static final long serialVersionUID = 1L;
        private final int status;

        Refused(int status) {
            super("The WebSocket handshake was refused with status " + status);
            this.status = status;
        }

        public int status() {
            return status;
        }
    }

    private final class Receiver implements WebSocket.Listener {
        private final StringBuilder text = new StringBuilder();

        @Override
        public @Nullable CompletionStage<?> onText(WebSocket source, CharSequence piece, boolean last) {
            text.append(piece);
            if (last) {
                received(text.toString());
                text.setLength(0);
            }
            source.request(1);
            return null;
        }

        @Override
        public @Nullable CompletionStage<?> onClose(WebSocket source, int code, String reason) {
            ended(code);
            return null;
        }

        @Override
        public void onError(WebSocket source, Throwable error) {
            ended(ABNORMAL_CLOSURE);
        }
    }
}
