package dev.holdfast.faults;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.util.function.Function;

/** One way to misbehave. {@link Faults} has the usual ones. */
public sealed interface Fault {
    /** Acts on a whole HTTP request, before any of its calls reaches the node. */
    @FunctionalInterface
    non-sealed interface OfRequest extends Fault {
        /** Returns whether it has dealt with the request, whose body is {@code payload}. */
        boolean intercept(JsonNode payload, HttpExchange exchange) throws IOException, InterruptedException;
    }

    /** Acts on each JSON-RPC call, alone or in a batch. */
    @FunctionalInterface
    non-sealed interface OfCall extends Fault {
        Answer answer(RpcCall call, Function<RpcCall, Answer> upstream);
    }
}
