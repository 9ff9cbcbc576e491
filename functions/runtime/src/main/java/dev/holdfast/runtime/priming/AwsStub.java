package dev.holdfast.runtime.priming;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.holdfast.api.json.Json;
import dev.holdfast.store.dynamo.StoredJson;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Answers a rehearsal's AWS calls from a script, and forgets what it is sent. */
public final class AwsStub implements AutoCloseable {
    /** Every signing key of a rehearsal. The handler that serves never sees it. */
    public static final String KEY = "a key for rehearsals and nothing else";

    private static final Map<String, String> SECRETS = Map.of(
            "AUTH_SECRET_ID",
            KEY,
            "LINK_SECRET_ID",
            KEY,
            "INBOUND_SECRET_ID",
            "requestNetworkWebhookSecret=" + KEY + "\\nshkeeperApiKey=" + KEY,
            "PROVIDER_SECRET_ID",
            "",
            "SHKEEPER_LOGIN_SECRET_ID",
            "");
    private static final Pattern SECRET_ID = Pattern.compile("\"SecretId\":\"([^\"]*)\"");
    private static final Pattern TABLE = Pattern.compile("\"TableName\":\"([^\"]*)\"");
    private static final Pattern MESSAGE_BODY = Pattern.compile("\"MessageBody\":\"([^\"]*)\"");

    private final HttpServer server;
    private final String url;
    private volatile Map<String, String> reads = Map.of();

    AwsStub() throws IOException {
        // Otherwise each answer waits 40 ms for a delayed acknowledgement.
        System.setProperty("sun.net.httpserver.nodelay", "true");
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", this::answer);
        server.start();
        url = "http://localhost:" + server.getAddress().getPort();
    }

    Map<String, String> environmentFor(Map<String, String> environment) {
        Map<String, String> rehearsed = new HashMap<>(environment);
        Stream.of("DYNAMODB", "SQS", "SECRETS_MANAGER")
                .forEach(service -> rehearsed.put("AWS_ENDPOINT_URL_" + service, url));
        Stream.concat(
                        SECRETS.keySet().stream(),
                        Stream.of("RPC_SECRET_ID", "JOURNAL_TABLE", "KEYS_TABLE", "VIEWS_TABLE"))
                .forEach(variable -> rehearsed.put(variable, variable));
        rehearsed.put("WEBSOCKET_URL", url.replaceFirst("^http", "ws"));
        rehearsed.putAll(Map.of("AWS_ACCESS_KEY_ID", "rehearsal", "AWS_SECRET_ACCESS_KEY", "rehearsal"));
        // Nothing that could lead anywhere real, or make the rehearsal register a rehearsal of its own.
        rehearsed
                .keySet()
                .removeAll(Set.of(
                        "AWS_SESSION_TOKEN",
                        "AWS_LAMBDA_INITIALIZATION_TYPE",
                        "WEBHOOK_URL",
                        "JWKS_URL",
                        "JWT_ISSUER",
                        "JWT_AUDIENCE",
                        "CHAIN_DEFINITIONS"));
        return rehearsed;
    }

    /** The answer to a query that finds one row with this value. */
    public static String oneRow(Object value) {
        ObjectNode answer = Json.object();
        answer.putArray("Items").addObject().putObject("data").put("S", StoredJson.write(value));
        return Json.text(answer);
    }

    void answerReadsWith(Map<String, String> answers) {
        reads = answers;
    }

    @Override
    public void close() {
        server.stop(0);
    }

    private void answer(HttpExchange exchange) throws IOException {
        String request = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
        String target = requireNonNullElse(exchange.getRequestHeaders().getFirst("X-Amz-Target"), "");
        String operation = target.substring(target.indexOf('.') + 1);
        byte[] body = (switch (operation) {
                    case "GetSecretValue" ->
                        "{\"SecretString\":\"" + SECRETS.getOrDefault(field(SECRET_ID, request), "bsc=" + url) + "\"}";
                    case "SendMessage" ->
                        "{\"MessageId\":\"rehearsal\",\"MD5OfMessageBody\":\"" + md5(field(MESSAGE_BODY, request))
                                + "\"}";
                    default -> reads.getOrDefault(operation + " " + field(TABLE, request), "{}");
                })
                .getBytes(UTF_8);
        exchange.sendResponseHeaders(200, body.length);
        exchange.getResponseBody().write(body);
        exchange.close();
    }

    private static String field(Pattern pattern, String request) {
        return pattern.matcher(request)
                .results()
                .map(found -> found.group(1))
                .findFirst()
                .orElse("");
    }

    /** The SDK checks what SQS says that it received. */
    private static String md5(String text) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("MD5").digest(text.getBytes(UTF_8)));
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException(impossible);
        }
    }
}
