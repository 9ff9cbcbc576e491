package dev.holdfast.evm;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.holdfast.evm.NodeFault.Kind;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import org.web3j.protocol.Service;
import org.web3j.protocol.core.BatchRequest;
import org.web3j.protocol.core.BatchResponse;
import org.web3j.protocol.core.Request;
import org.web3j.protocol.core.Response;

/**
 * web3j's transport on the JDK's HTTP client. It replaces both of the inherited send methods: they pair a batch's
 * answers with its requests by position, which JSON-RPC does not promise, and they load RxJava to serialise a request.
 */
@SuppressWarnings("rawtypes") // web3j's signatures are raw.
final class HttpRpcService extends Service {
    private final URI url;
    private final Deadline deadline;

    HttpRpcService(URI url, Deadline deadline) {
        super(false);
        this.url = url;
        this.deadline = deadline;
    }

    @Override
    public <T extends Response> T send(Request request, Class<T> type) {
        JsonNode answer = exchange(json(request));
        if (!answer.hasNonNull("error") && answer.path("id").asLong(-1) != request.getId())
            throw new NodeFault(Kind.BROKEN, "an answer to another request");
        return response(answer, type);
    }

    @Override
    public BatchResponse sendBatch(BatchRequest batch) {
        ArrayNode requests = objectMapper.createArrayNode();
        batch.getRequests().forEach(request -> requests.add(json(request)));
        JsonNode answers = exchange(requests);
        if (answers.hasNonNull("error")) {
            NodeFault fault = NodeFault.of(response(answers, Response.class).getError());
            if (fault.kind() != Kind.REFUSED) throw fault;
        }

        var byId = new HashMap<Long, JsonNode>();
        answers.forEach(answer -> byId.put(answer.path("id").asLong(-1), answer));
        var responses = new ArrayList<Response<?>>();
        for (Request<?, ? extends Response<?>> request : batch.getRequests()) {
            JsonNode answer = byId.get(request.getId());
            if (answer == null) throw new NodeFault(Kind.BATCH_REFUSED, "an answer is missing");
            Response<?> response = response(answer, request.getResponseType());
            if (response.hasError() && NodeFault.of(response.getError()).kind() == Kind.BATCH_REFUSED)
                throw NodeFault.of(response.getError());
            responses.add(response);
        }
        return new BatchResponse(batch.getRequests(), responses);
    }

    @Override
    protected InputStream performIO(String payload) {
        return post(payload).body();
    }

    /** There is nothing to close: connections belong to the shared client. */
    @Override
    public void close() {}

    private HttpPost.Reply post(String payload) {
        return HttpPost.send(url, payload, deadline.nextRequestTimeout());
    }

    private JsonNode exchange(JsonNode payload) {
        HttpPost.Reply reply = post(payload.toString());
        JsonNode answer = parse(reply.body());
        boolean clientError = reply.status() / 100 == 4;
        if (reply.status() == 200 && answer.isContainerNode()) return answer;
        // QuickNode reports its range cap as a JSON-RPC error under HTTP 413.
        if (clientError && (answer.isArray() || answer.path("error").isObject())) return answer;
        if (payload.isArray() && (clientError || answer.isContainerNode()))
            throw new NodeFault(Kind.BATCH_REFUSED, "HTTP " + reply.status());
        if (reply.status() == 413) throw new NodeFault(Kind.TOO_MANY_TOPICS, "HTTP 413");
        if (answer.path("error").isObject()) return answer;
        throw new NodeFault(Kind.BROKEN, "HTTP " + reply.status() + " without JSON-RPC");
    }

    private JsonNode parse(InputStream body) {
        try {
            return objectMapper.readTree(body);
        } catch (IOException notJson) {
            return MissingNode.getInstance();
        }
    }

    private JsonNode json(Request<?, ?> request) {
        return objectMapper
                .createObjectNode()
                .put("jsonrpc", request.getJsonrpc())
                .put("id", request.getId())
                .put("method", request.getMethod())
                .set("params", objectMapper.valueToTree(request.getParams()));
    }

    private <T> T response(JsonNode answer, Class<T> type) {
        if (!answer.has("result") && !answer.hasNonNull("error"))
            throw new NodeFault(Kind.BROKEN, "neither a result nor an error");
        try {
            return objectMapper.treeToValue(answer, type);
        } catch (JsonProcessingException | IllegalArgumentException quotesTheAnswer) {
            throw new NodeFault(Kind.BROKEN, "a malformed answer");
        }
    }
}
