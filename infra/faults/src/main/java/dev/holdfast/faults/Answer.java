package dev.holdfast.faults;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.function.UnaryOperator;

/** A JSON-RPC response without its id, and the HTTP status to send it under. */
public record Answer(int httpStatus, ObjectNode json) {
    public static Answer of(JsonNode result) {
        return new Answer(200, JsonNodeFactory.instance.objectNode().set("result", result));
    }

    public static Answer error(int code, String message) {
        ObjectNode json = JsonNodeFactory.instance.objectNode();
        json.putObject("error").put("code", code).put("message", message);
        return new Answer(200, json);
    }

    /** A missing node if this is an error. */
    public JsonNode result() {
        return json.path("result");
    }

    /** Leaves an error as it is. */
    public Answer map(UnaryOperator<JsonNode> change) {
        return json.has("result") ? of(change.apply(result())) : this;
    }

    ObjectNode withId(JsonNode id) {
        ObjectNode response =
                JsonNodeFactory.instance.objectNode().put("jsonrpc", "2.0").set("id", id);
        return response.setAll(json);
    }
}
