package dev.holdfast.sandbox.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.support.LoopbackClient;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;

/** Someone who calls the API. A body that is a String or a byte array is sent as it is; anything else as JSON. */
public final class Caller {
    private static final Duration TIMEOUT = Duration.ofMinutes(6);

    private final HttpClient http;
    private final BiConsumer<HttpRequest, Answer> check;
    private final String baseUrl;
    private final String socketUrl;
    private final Map<String, String> headers;

    Caller(
            HttpClient http,
            BiConsumer<HttpRequest, Answer> check,
            String baseUrl,
            String socketUrl,
            Map<String, String> headers) {
        this.http = http;
        this.check = check;
        this.baseUrl = baseUrl;
        this.socketUrl = socketUrl;
        this.headers = headers;
    }

    /** The same caller, sending this header too. */
    public Caller header(String name, String value) {
        var more = new TreeMap<String, String>(String.CASE_INSENSITIVE_ORDER);
        more.putAll(headers);
        more.put(name, value);
        return new Caller(http, check, baseUrl, socketUrl, more);
    }

    public Answer get(String path) {
        return send("GET", path, "");
    }

    public Answer post(String path) {
        return send("POST", path, "");
    }

    public Answer post(String path, Object body) {
        return send("POST", path, body);
    }

    public Answer put(String path, Object body) {
        return send("PUT", path, body);
    }

    public Answer send(String method, String path, Object body) {
        byte[] bytes = bytes(body);
        var request = HttpRequest.newBuilder(URI.create(baseUrl + path))
                .timeout(TIMEOUT)
                .method(method, HttpRequest.BodyPublishers.ofByteArray(bytes));
        if (bytes.length > 0) request.setHeader("Content-Type", "application/json");
        headers.forEach(request::setHeader);
        HttpResponse<byte[]> response = LoopbackClient.send(http, request.build());
        var answer = new Answer(
                method + " " + path, response.statusCode(), response.headers(), new String(response.body(), UTF_8));
        check.accept(response.request(), answer);
        return answer;
    }

    /** Opens a WebSocket with this caller's token. Throws {@link Listener.Refused} if the handshake is refused. */
    public Listener listen() {
        return new Listener(http, URI.create(socketUrl));
    }

    static byte[] bytes(Object body) {
        if (body instanceof byte[] raw) return raw;
        return body instanceof String text ? text.getBytes(UTF_8) : Json.bytes(body);
    }
}
