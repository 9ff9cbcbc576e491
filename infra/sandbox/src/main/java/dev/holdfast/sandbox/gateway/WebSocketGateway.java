package dev.holdfast.sandbox.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.holdfast.sandbox.aws.AwsError;
import dev.holdfast.sandbox.aws.Iam;
import dev.holdfast.sandbox.support.Reply;
import dev.holdfast.sandbox.support.Requests;
import dev.holdfast.sandbox.template.Account;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.websocket.api.StatusCode;
import org.eclipse.jetty.websocket.server.ServerUpgradeRequest;
import org.eclipse.jetty.websocket.server.ServerUpgradeResponse;
import org.eclipse.jetty.websocket.server.ServerWebSocketContainer;
import org.jspecify.annotations.Nullable;

/** Accepts WebSocket clients at {@code /STAGE}, and serves the management API at {@code /STAGE/@connections/ID}. */
public final class WebSocketGateway implements Request.Handler {
    static final int MAX_FRAME_BYTES = 32 * 1024;
    private static final int MAX_MESSAGE_BYTES = 128 * 1024;
    private static final Reply GONE = AwsError.of(410, "GoneException", "The connection is gone");

    private final WebSocketApi api;
    private final Iam iam;
    private final Clock clock;
    private final ServerWebSocketContainer container;
    private final Pattern managementPath;
    private final Map<String, Connection> open = new ConcurrentHashMap<>();

    public WebSocketGateway(WebSocketApi api, Server server, Iam iam, Clock clock) {
        this.api = api;
        this.iam = iam;
        this.clock = clock;
        managementPath = Pattern.compile("/" + Pattern.quote(api.stage()) + "/(?:@|%40)connections/([^/]+)");
        container = ServerWebSocketContainer.ensure(server);
        container.setIdleTimeout(Duration.ofMinutes(10));
        container.setAutoFragment(false);
        container.setMaxFrameSize(MAX_FRAME_BYTES);
        container.setMaxTextMessageSize(MAX_MESSAGE_BYTES);
    }

    @Override
    public boolean handle(Request request, Response response, Callback callback) throws IOException {
        String path = Requests.rawPath(request);
        Matcher management = managementPath.matcher(path);
        if (management.matches()) {
            manage(request, Requests.decodeSegment(management.group(1))).send(response, callback);
            return true;
        }
        boolean atStage = path.equals("/" + api.stage()) || path.equals("/" + api.stage() + "/");
        return atStage && container.upgrade(this::connect, request, response, callback);
    }

    private @Nullable Object connect(ServerUpgradeRequest request, ServerUpgradeResponse response, Callback callback) {
        // API Gateway does not compress, so its limits are on the bytes as sent.
        response.setExtensions(List.of());
        var connection = new Connection(api, open, request, clock);
        Optional<Reply> refusal;
        try {
            refusal = connection.connect(request);
        } catch (IllegalArgumentException malformedEscape) {
            refusal = Optional.of(Reply.message(400, "Bad Request"));
        }
        refusal.ifPresent(reply -> reply.send(response, callback));
        return refusal.isPresent() ? null : connection;
    }

    private Reply manage(Request request, String id) throws IOException {
        Optional<byte[]> body = Requests.body(request, MAX_MESSAGE_BYTES);
        String arn = Account.arn(
                "execute-api",
                "%s/%s/%s/@connections/{connectionId}".formatted(api.id(), api.stage(), request.getMethod()));
        Optional<String> refusal = iam.refusal(request, "execute-api:ManageConnections", List.of(arn), List.of());
        if (refusal.isPresent()) return AwsError.of(403, "AccessDeniedException", refusal.get());
        if (body.isEmpty()) return AwsError.of(413, "PayloadTooLargeException", "The message is over 128 KB");
        Connection connection = open.get(id);
        if (connection == null) return GONE;
        return switch (request.getMethod()) {
            case "POST" -> connection.send(new String(body.get(), UTF_8)) ? Reply.empty(200) : GONE;
            case "GET" -> Reply.json(200, connection.describe());
            case "DELETE" -> {
                connection.close(StatusCode.NORMAL, "Connection Closed Normally");
                yield Reply.empty(204);
            }
            default -> Reply.message(405, "Method Not Allowed");
        };
    }
}
