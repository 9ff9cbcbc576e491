package dev.holdfast.adapters.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.adapters.json.Json;
import dev.holdfast.core.domain.Refusal;
import java.util.HashMap;
import java.util.Map;

/** An answer. */
public record Response(int status, Map<String, String> headers, String body) {
    /** The usual envelope. */
    public static Response data(JsonNode data) {
        return json(200, success().set("data", data));
    }

    /** For routes whose answer has a shape of its own. */
    public static ObjectNode success() {
        return Json.object().put("success", true);
    }

    public static Response json(int status, JsonNode body) {
        return new Response(status, Map.of("content-type", "application/json; charset=utf-8"), Json.text(body));
    }

    static Response error(int status, String code, String message) {
        return json(status, failure(code, message));
    }

    static Response of(Refusal refusal) {
        ObjectNode body = failure(refusal.code(), refusal.getMessage());
        refusal.field().ifPresent(field -> body.put("field", field));
        return switch (refusal.kind()) {
            case BAD_INPUT -> json(400, body);
            case UNAUTHENTICATED -> json(401, body).with("www-authenticate", "Bearer");
            case FORBIDDEN -> json(403, body);
            case NOT_FOUND -> json(404, body);
            case CONFLICT -> json(409, body);
            case TOO_LARGE -> json(413, body);
            case PROOF_MISMATCH -> json(422, body);
            case BAD_GATEWAY -> json(502, body);
            case TRY_AGAIN -> json(503, body);
        };
    }

    /** The request is noted, and takes effect when another admin sends it too. */
    public Response acceptedIf(boolean waiting) {
        return waiting ? new Response(202, headers, body) : this;
    }

    public Response with(String header, String value) {
        Map<String, String> all = new HashMap<>(headers);
        all.put(header, value);
        return new Response(status, all, body);
    }

    private static ObjectNode failure(String code, String message) {
        return Json.object().put("success", false).put("code", code).put("message", message);
    }
}
