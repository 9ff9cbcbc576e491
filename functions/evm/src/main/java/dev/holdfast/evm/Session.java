package dev.holdfast.evm;

import static java.util.Objects.requireNonNull;

import dev.holdfast.evm.NodeFault.Kind;
import java.time.Instant;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import org.web3j.protocol.core.BatchRequest;
import org.web3j.protocol.core.Request;
import org.web3j.protocol.core.Response;

/** One call's turn at one node. Whatever is compared within a session came from the same URL. */
final class Session {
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

    private final Node node;
    private final Deadline deadline;
    private final HttpRpcService service;

    Session(Node node, Deadline deadline) {
        this.node = node;
        this.deadline = deadline;
        this.service = new HttpRpcService(node.url, deadline);
    }

    Node node() {
        return node;
    }

    Instant now() {
        return deadline.now();
    }

    <T> T ask(Call<T> call) {
        return call.read(send(call));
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

    private Answers batched(List<Call<?>> calls) {
        var batch = new BatchRequest(service);
        calls.forEach(call -> batch.add(call.request(service)));
        List<? extends Response<?>> responses = service.sendBatch(batch).getResponses();
        var answers = new Answers();
        for (int i = 0; i < calls.size(); i++) answers.responses.put(calls.get(i), responses.get(i));
        return answers;
    }

    private Answers oneByOne(List<Call<?>> calls) {
        var answers = new Answers();
        calls.forEach(call -> answers.responses.put(call, send(call)));
        return answers;
    }

    private Response<?> send(Call<?> call) {
        Request<?, ? extends Response<?>> request = call.request(service);
        return service.send(request, request.getResponseType());
    }
}
