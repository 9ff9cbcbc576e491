package dev.holdfast.sandbox.gateway;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.sandbox.lambda.LambdaFunction;
import dev.holdfast.sandbox.lambda.Outcome;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.support.Reply;
import dev.holdfast.sandbox.support.Requests;
import java.nio.ByteBuffer;
import java.time.Clock;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.websocket.api.Callback;
import org.eclipse.jetty.websocket.api.Session;
import org.eclipse.jetty.websocket.api.StatusCode;
import org.jspecify.annotations.Nullable;

/** One WebSocket client, from its handshake to its close. Public because Jetty calls it through method handles. */
public final class Connection implements Session.Listener.AutoDemanding {
    // At three bytes a character at most, a piece fits in one frame.
    private static final int PIECE_CHARS = WebSocketGateway.MAX_FRAME_BYTES / 4;
    private static final int WAIT_SECONDS = 10;

    private final String id;
    private final WebSocketApi api;
    private final Map<String, Connection> open;
    private final Clock clock;
    private final long connectedAt;
    private final String domainName;
    private final JsonNode identity;
    private final CompletableFuture<Session> session = new CompletableFuture<>();

    Connection(WebSocketApi api, Map<String, Connection> open, Request request, Clock clock) {
        // Like AWS's ids it ends in "=", which has to be escaped in a URL.
        this.id = UUID.randomUUID().toString().replace("-", "").substring(17) + "=";
        this.api = api;
        this.open = open;
        this.clock = clock;
        this.connectedAt = clock.millis();
        this.domainName = Request.getLocalAddr(request) + ":" + Request.getLocalPort(request);
        this.identity = Json.object()
                .put("sourceIp", Request.getRemoteAddr(request))
                .put("userAgent", Requests.header(request, "User-Agent"));
    }

    /** Runs $connect and returns its refusal, if any. Until it has returned, the connection does not exist. */
    Optional<Reply> connect(Request request) {
        LambdaFunction function = api.routes().get("$connect");
        if (function != null) {
            ObjectNode event = event("$connect", "CONNECT");
            request.getHeaders()
                    .forEach(field ->
                            addValue(event, "headers", "multiValueHeaders", field.getName(), field.getValue()));
            Requests.query(request)
                    .forEach((name, values) -> values.forEach(value ->
                            addValue(event, "queryStringParameters", "multiValueQueryStringParameters", name, value)));
            Reply reply = response(function.invoke(event)).orElse(Reply.message(502, "Internal server error"));
            if (!reply.ok()) return Optional.of(reply);
        }
        open.put(id, this);
        return Optional.empty();
    }

    private static void addValue(ObjectNode event, String single, String multiple, String name, String value) {
        event.withObjectProperty(single).put(name, value);
        event.withObjectProperty(multiple).withArrayProperty(name).add(value);
    }

    private static Optional<Reply> response(Outcome outcome) {
        return outcome instanceof Outcome.Returned returned ? HttpPayload.reply(returned.value()) : Optional.empty();
    }

    @Override
    public void onWebSocketOpen(Session opened) {
        session.complete(opened);
    }

    @Override
    public void onWebSocketText(String message) {
        String routeKey = api.routeKey(message);
        LambdaFunction function = api.routes().get(routeKey);
        if (function == null) {
            complain("Forbidden");
        } else if (response(function.invoke(event(routeKey, "MESSAGE").put("body", message)))
                .isEmpty()) {
            complain("Internal server error");
        }
    }

    private void complain(String message) {
        send(Json.object()
                .put("message", message)
                .put("connectionId", id)
                .put("requestId", UUID.randomUUID().toString())
                .toString());
    }

    @Override
    public void onWebSocketBinary(ByteBuffer payload, Callback callback) {
        callback.succeed();
        close(StatusCode.BAD_DATA, "Binary is not supported");
    }

    @Override
    public void onWebSocketError(Throwable cause) {
        // Jetty follows this with a close, which is all that a function hears of it.
    }

    @Override
    public void onWebSocketClose(int status, @Nullable String reason, Callback callback) {
        boolean wasOpen = open.remove(id) != null;
        callback.succeed();
        LambdaFunction function = api.routes().get("$disconnect");
        if (!wasOpen || function == null) return;
        ObjectNode event = event("$disconnect", "DISCONNECT");
        event.withObjectProperty("requestContext")
                .put("disconnectStatusCode", status)
                .put("disconnectReason", requireNonNullElse(reason, ""));
        function.invoke(event);
    }

    /** Returns false if the client is gone. */
    synchronized boolean send(String text) {
        try {
            // The client may see the handshake end a moment before Jetty reports it here.
            Session target = session.get(WAIT_SECONDS, TimeUnit.SECONDS);
            int start = 0;
            do {
                int end = Math.min(text.length(), start + PIECE_CHARS);
                if (end < text.length() && Character.isLowSurrogate(text.charAt(end))) end--;
                var sent = new Callback.Completable();
                target.sendPartialText(text.substring(start, end), end == text.length(), sent);
                sent.get(WAIT_SECONDS, TimeUnit.SECONDS);
                start = end;
            } while (start < text.length());
            return true;
        } catch (ExecutionException | TimeoutException e) {
            close(StatusCode.SHUTDOWN, "Going away");
            return false;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    void close(int status, String reason) {
        var unused = session.thenAccept(target -> target.close(status, reason, Callback.NOOP));
    }

    JsonNode describe() {
        return Json.object()
                .put("connectedAt", Instant.ofEpochMilli(connectedAt).toString())
                .set("identity", identity);
    }

    private ObjectNode event(String routeKey, String eventType) {
        Instant now = clock.instant();
        String requestId = UUID.randomUUID().toString();
        ObjectNode event = Json.object().put("isBase64Encoded", false);
        event.putObject("requestContext")
                .put("routeKey", routeKey)
                .put("eventType", eventType)
                .put("messageDirection", "IN")
                .put("stage", api.stage())
                .put("apiId", api.id())
                .put("domainName", domainName)
                .put("connectionId", id)
                .put("connectedAt", connectedAt)
                .put("requestId", requestId)
                .put("extendedRequestId", requestId)
                .put("requestTime", HttpPayload.REQUEST_TIME.format(now))
                .put("requestTimeEpoch", now.toEpochMilli())
                .set("identity", identity);
        return event;
    }
}
