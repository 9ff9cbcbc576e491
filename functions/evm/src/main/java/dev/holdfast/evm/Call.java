package dev.holdfast.evm;

import dev.holdfast.evm.NodeFault.Kind;
import java.util.List;
import java.util.function.Function;
import org.web3j.protocol.core.Response;

/** A JSON-RPC request, and how to read its answer. {@link Eth} makes them. */
record Call<T>(String method, List<Object> params, Class<? extends Response<?>> type, Function<Response<?>, T> reader) {

    static <R extends Response<?>, T> Call<T> of(
            String method, List<Object> params, Class<R> type, Function<R, T> reader) {
        return new Call<>(method, params, type, response -> reader.apply(type.cast(response)));
    }

    T read(Response<?> response) {
        if (response.hasError()) throw NodeFault.of(response.getError());
        try {
            return reader.apply(response);
        } catch (NodeFault fault) {
            throw fault;
        } catch (RuntimeException quotesTheAnswer) {
            // web3j checks nothing: a missing or garbled field surfaces as whatever its getter happens to throw.
            throw new NodeFault(Kind.BROKEN, "a malformed answer to " + method);
        }
    }
}
