package dev.holdfast.faults;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;

/** A JSON-RPC request, without its id. */
public record RpcCall(String method, JsonNode params) {
    static RpcCall header(String block) {
        return new RpcCall(
                "eth_getBlockByNumber",
                JsonNodeFactory.instance.arrayNode().add(block).add(false));
    }

    public boolean is(String name) {
        return method.equals(name);
    }

    public JsonNode param(int index) {
        return params.path(index);
    }
}
