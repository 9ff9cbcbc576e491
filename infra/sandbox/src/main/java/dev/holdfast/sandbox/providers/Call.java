package dev.holdfast.sandbox.providers;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.support.Requests;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.eclipse.jetty.server.Request;

/**
 * An HTTP request, read to its end.
 *
 * @param headers by name in any case
 * @param arguments what the route's stars matched
 */
public record Call(
        String method,
        String path,
        Map<String, List<String>> query,
        Map<String, String> headers,
        JsonNode body,
        List<String> arguments) {
    private static final int MAX_BODY_BYTES = 1 << 20;

    public static Call read(Request request) throws IOException {
        var headers = new TreeMap<String, String>(String.CASE_INSENSITIVE_ORDER);
        request.getHeaders().forEach(header -> headers.put(header.getName(), header.getValue()));
        JsonNode body = Json.parse(Requests.body(request, MAX_BODY_BYTES).orElse(new byte[0]));
        return new Call(
                request.getMethod(), Requests.rawPath(request), Requests.query(request), headers, body, List.of());
    }

    /** A number above zero and of a sane size, in plain decimals. */
    public static Optional<BigDecimal> positive(String text) {
        return Optional.of(text.strip())
                .filter(digits -> digits.matches("\\d{1,15}(\\.\\d{1,30})?"))
                .map(BigDecimal::new)
                .filter(number -> number.signum() > 0);
    }

    public String header(String name) {
        return headers.getOrDefault(name, "");
    }

    public String parameter(String name) {
        return query.getOrDefault(name, List.of("")).get(0);
    }

    public String argument(int index) {
        return arguments.get(index);
    }

    /** A field of the body, or empty text. */
    public String text(String field) {
        return body.path(field).asText("").strip();
    }

    /** For the controls: the body's {@code amount} in whole tokens, if it has one. */
    public Optional<BigDecimal> amount() {
        if (text("amount").isEmpty()) return Optional.empty();
        return Optional.of(
                positive(text("amount")).orElseThrow(() -> Rejected.input("amount must be a decimal above zero")));
    }

    Call with(List<String> matched) {
        return new Call(method, path, query, headers, body, matched);
    }
}
