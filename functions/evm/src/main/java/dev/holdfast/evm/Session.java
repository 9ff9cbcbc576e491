package dev.holdfast.evm;

import static java.util.Objects.requireNonNull;

import dev.holdfast.evm.NodeFault.Kind;
import java.time.Instant;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import org.web3j.protocol.core.Response;

/** One call's turn at one node. Whatever is compared within a session came from the same URL. */
record Session(Node node, Deadline deadline) {
    /** The answers to calls that were sent together. */
    static final class Answers {
        private final IdentityHashMap<Call<?>, Response<?>> responses = new IdentityHashMap<>();

        <T> T to(Call<T> call) {
            return call.read(requireNonNull(responses.get(call)));
        }

        Optional<Response.Error> errorOf(Call<?> call) {
            return Optional.ofNullable(requireNonNull(responses.get(call)).getError());
        }
    }

    Instant now() {
        return deadline.now();
    }

    <T> T ask(Call<T> call) {
        return call.read(rpc().send(call));
    }

    /** In one batch, which a load balancer normally hands to one backend; else one by one, in order. */
    Answers ask(Call<?> first, List<? extends Call<?>> others) {
        var calls = new ArrayList<Call<?>>(others);
        calls.add(0, first);
        if (!node.takesBatches(now())) return oneByOne(calls);
        try {
            return batched(calls);
        } catch (NodeFault fault) {
            if (fault.kind() != Kind.BATCH_REFUSED) throw fault;
            Answers answers = oneByOne(calls);
            // A node that refuses single calls as well has shown nothing about batches.
            if (answers.errorOf(first).isEmpty()) node.refusedBatch(now());
            return answers;
        }
    }

    /** For at least one call. */
    Answers askAll(List<? extends Call<?>> calls) {
        return calls.size() == 1 ? oneByOne(List.of(calls.get(0))) : ask(calls.get(0), calls.subList(1, calls.size()));
    }

    private Answers batched(List<Call<?>> calls) {
        List<Response<?>> responses = rpc().sendBatch(calls);
        var answers = new Answers();
        for (int i = 0; i < calls.size(); i++) answers.responses.put(calls.get(i), responses.get(i));
        return answers;
    }

    private Answers oneByOne(List<Call<?>> calls) {
        var answers = new Answers();
        calls.forEach(call -> answers.responses.put(call, rpc().send(call)));
        return answers;
    }

    private JsonRpc rpc() {
        return new JsonRpc(node, deadline);
    }
}
