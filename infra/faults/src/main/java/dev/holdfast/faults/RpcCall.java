package dev.holdfast.faults;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.util.List;

/** A JSON-RPC request, without its id. */
public record RpcCall(String method, JsonNode params) {
    static RpcCall of(String method, JsonNode... params) {
        return new RpcCall(method, JsonNodeFactory.instance.arrayNode().addAll(List.of(params)));
    }

    public boolean is(String name) {
        return method.equals(name);
    }

    public JsonNode param(int index) {
        return params.path(index);
    }
}
