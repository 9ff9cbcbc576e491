package dev.holdfast.sandbox.client;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.support.SandboxException;
import java.net.http.HttpHeaders;

/** An HTTP response, with the request it answers. */
public record Answer(String request, int status, HttpHeaders headers, String body) {
    /** The body, with decimals as BigDecimal; the missing node if it is not JSON. */
    public JsonNode json() {
        return Json.parse(body);
    }

    /** The {@code data} of a 200 answer. Any other status throws, quoting the body. */
    public JsonNode data() {
        return expect(200).json().path("data");
    }

    /** The {@code code} of an error, or the empty string. */
    public String code() {
        return json().path("code").asText();
    }

    /** A header's value, or the empty string. */
    public String header(String name) {
        return headers.firstValue(name).orElse("");
    }

    public Answer expect(int wanted) {
        if (status == wanted) return this;
        throw new SandboxException(request + " answered " + status + " instead of " + wanted + ": " + body);
    }
}
