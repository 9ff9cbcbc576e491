package dev.holdfast.sandbox.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/** An HTTP answer. Header names are in lower case. */
@SuppressWarnings("ArrayRecordComponent") // Bodies pass through uncopied and are never compared.
public record Reply(int status, List<Map.Entry<String, String>> headers, byte[] body) {
    public static Reply empty(int status) {
        return new Reply(status, List.of(), new byte[0]);
    }

    public static Reply of(int status, String contentType, byte[] body) {
        return new Reply(status, List.of(Map.entry("content-type", contentType)), body);
    }

    public static Reply json(int status, JsonNode body) {
        return of(status, "application/json", Json.bytes(body));
    }

    public static Reply html(int status, String page) {
        return of(status, "text/html; charset=utf-8", page.getBytes(UTF_8));
    }

    /** The shape of the controls' answers, like {@link #error}. */
    public static Reply success(JsonNode data) {
        return json(200, Json.object().put("success", true).set("data", data));
    }

    public static Reply error(int status, String code, String message) {
        return json(
                status, Json.object().put("success", false).put("code", code).put("message", message));
    }

    /** The shape of API Gateway's own answers. */
    public static Reply message(int status, String message) {
        return json(status, Json.object().put("message", message));
    }

    public Reply with(String name, String value) {
        return new Reply(
                status,
                Stream.concat(headers.stream(), Stream.of(Map.entry(name, value)))
                        .toList(),
                body);
    }

    public boolean ok() {
        return status / 100 == 2;
    }

    public void send(Response response, Callback callback) {
        response.setStatus(status);
        headers.forEach(header -> response.getHeaders().add(header.getKey(), header.getValue()));
        response.write(true, ByteBuffer.wrap(body), callback);
    }
}
