package dev.holdfast.evm;

import dev.holdfast.evm.NodeFault.Kind;
import java.util.List;
import java.util.function.Function;
import org.web3j.protocol.Web3jService;
import org.web3j.protocol.core.Request;
import org.web3j.protocol.core.Response;

/** A JSON-RPC request, and how to read its answer. {@link Eth} makes them. */
final class Call<T> {
    private final String method;
    private final List<Object> params;
    private final Class<? extends Response<?>> type;
    private final Function<Response<?>, T> reader;

    <R extends Response<?>> Call(String method, List<Object> params, Class<R> type, Function<R, T> reader) {
        this.method = method;
        this.params = params;
        this.type = type;
        this.reader = response -> reader.apply(type.cast(response));
    }

    Request<?, ? extends Response<?>> request(Web3jService service) {
        return new Request<>(method, params, service, type);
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
