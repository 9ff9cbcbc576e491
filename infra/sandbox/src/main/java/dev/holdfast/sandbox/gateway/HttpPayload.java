package dev.holdfast.sandbox.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.support.Reply;
import dev.holdfast.sandbox.support.Requests;
import dev.holdfast.sandbox.template.Account;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.server.Request;

/** Payload format 2.0: a request as a function receives it, and a function's result as a response. */
final class HttpPayload {
    static final DateTimeFormatter REQUEST_TIME =
            DateTimeFormatter.ofPattern("dd/MMM/yyyy:HH:mm:ss Z", Locale.US).withZone(ZoneOffset.UTC);
    private static final Pattern TEXT_TYPE =
            Pattern.compile("\\s*(text/.*|application/(json|javascript|xml)\\s*(;.*)?)", Pattern.CASE_INSENSITIVE);
    private static final Set<String> GATEWAY_HEADERS =
            Set.of("content-length", "transfer-encoding", "connection", "date");

    private HttpPayload() {}

    static ObjectNode event(
            Request request, Route route, Map<String, String> pathParameters, byte[] body, Instant now) {
        ObjectNode event = Json.object()
                .put("version", "2.0")
                .put("routeKey", route.key())
                .put("rawPath", Requests.rawPath(request))
                .put("rawQueryString", Requests.rawQuery(request));
        addHeaders(event, request, body.length);
        Requests.query(request)
                .forEach((name, values) ->
                        event.withObjectProperty("queryStringParameters").put(name, String.join(",", values)));
        pathParameters.forEach(
                (name, value) -> event.withObjectProperty("pathParameters").put(name, value));

        event.putObject("requestContext")
                .put("accountId", Account.ID)
                .put("apiId", "sandbox")
                .put("domainName", Request.getLocalAddr(request) + ":" + Request.getLocalPort(request))
                .put("domainPrefix", "sandbox")
                .put("requestId", UUID.randomUUID().toString())
                .put("routeKey", route.key())
                .put("stage", "$default")
                .put("time", REQUEST_TIME.format(now))
                .put("timeEpoch", now.toEpochMilli())
                .putObject("http")
                .put("method", request.getMethod())
                .put("path", Requests.decodeSegment(Requests.rawPath(request)))
                .put("protocol", request.getConnectionMetaData().getProtocol())
                .put("sourceIp", Request.getRemoteAddr(request))
                .put("userAgent", Requests.header(request, "User-Agent"));

        boolean encoded = body.length > 0
                && !TEXT_TYPE.matcher(Requests.header(request, "Content-Type")).matches();
        if (body.length > 0)
            event.put("body", encoded ? Base64.getEncoder().encodeToString(body) : new String(body, UTF_8));
        return event.put("isBase64Encoded", encoded);
    }

    private static void addHeaders(ObjectNode event, Request request, int bodyLength) {
        ObjectNode headers = event.putObject("headers");
        for (HttpField field : request.getHeaders()) {
            String name = field.getLowerCaseName();
            String value = requireNonNullElse(field.getValue(), "");
            if (name.equals("cookie")) {
                for (String cookie : value.split(";", -1))
                    event.withArrayProperty("cookies").add(cookie.strip());
            } else if (!GATEWAY_HEADERS.contains(name) || name.equals("date")) {
                headers.put(name, headers.has(name) ? headers.path(name).asText() + "," + value : value);
            }
        }
        headers.put("content-length", Integer.toString(bodyLength))
                .put("x-forwarded-for", Request.getRemoteAddr(request))
                .put("x-forwarded-port", Integer.toString(Request.getLocalPort(request)))
                .put("x-forwarded-proto", "http");
    }

    /** The response, or nothing if the result is malformed. A result without a status is itself the JSON body. */
    static Optional<Reply> reply(JsonNode result) {
        if (!result.has("statusCode")) {
            return Optional.of(Reply.of(
                    200,
                    "application/json",
                    result.isTextual() ? result.asText().getBytes(UTF_8) : Json.bytes(result)));
        }
        int status = result.path("statusCode").asInt();
        if (status < 200 || status > 599) return Optional.empty();
        var headers = new ArrayList<Map.Entry<String, String>>();
        result.path("headers")
                .forEachEntry((name, value) -> headers.add(Map.entry(name.toLowerCase(Locale.ROOT), value.asText())));
        headers.removeIf(header -> GATEWAY_HEADERS.contains(header.getKey()));
        Json.texts(result.path("cookies")).forEach(cookie -> headers.add(Map.entry("set-cookie", cookie)));
        if (headers.stream().noneMatch(header -> header.getKey().equals("content-type"))) {
            headers.add(Map.entry("content-type", "text/plain; charset=utf-8"));
        }
        String body = result.hasNonNull("body") ? result.path("body").asText() : "";
        try {
            boolean encoded = result.path("isBase64Encoded").asBoolean();
            return Optional.of(
                    new Reply(status, headers, encoded ? Base64.getDecoder().decode(body) : body.getBytes(UTF_8)));
        } catch (IllegalArgumentException notBase64) {
            return Optional.empty();
        }
    }
}
