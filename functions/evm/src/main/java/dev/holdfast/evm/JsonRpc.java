package dev.holdfast.evm;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.holdfast.evm.NodeFault.Kind;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.web3j.protocol.ObjectMapperFactory;
import org.web3j.protocol.core.Response;

/**
 * JSON-RPC on the JDK's HTTP client, with answers in web3j's types. web3j's own services pair a batch's answers with its
 * requests by position, which JSON-RPC does not promise, and they load RxJava to serialise a request.
 */
record JsonRpc(Node node, Deadline deadline) {
    private static final ObjectMapper MAPPER = ObjectMapperFactory.getObjectMapper();
    private static final AtomicLong NEXT_ID = new AtomicLong();

    Response<?> send(Call<?> call) {
        long id = NEXT_ID.getAndIncrement();
        JsonNode answer = exchange(request(id, call));
        if (!answer.hasNonNull("error") && answer.path("id").asLong(-1) != id)
            throw new NodeFault(Kind.BROKEN, "an answer to another request");
        return response(answer, call.type());
    }

    /** The responses are in the order of the calls. */
    List<Response<?>> sendBatch(List<Call<?>> calls) {
        long firstId = NEXT_ID.getAndAdd(calls.size());
        ArrayNode requests = MAPPER.createArrayNode();
        for (int i = 0; i < calls.size(); i++) requests.add(request(firstId + i, calls.get(i)));
        JsonNode answers = exchange(requests);
        if (answers.hasNonNull("error")) {
            NodeFault fault = NodeFault.of(response(answers, Response.class).getError());
            if (fault.kind() != Kind.REFUSED) throw fault;
        }

        var byId = new HashMap<Long, JsonNode>();
        answers.forEach(answer -> byId.put(answer.path("id").asLong(-1), answer));
        var responses = new ArrayList<Response<?>>();
        for (int i = 0; i < calls.size(); i++) {
            JsonNode answer = byId.get(firstId + i);
            if (answer == null) throw new NodeFault(Kind.BATCH_REFUSED, "an answer is missing");
            Response<?> response = response(answer, calls.get(i).type());
            if (response.hasError() && NodeFault.of(response.getError()).kind() == Kind.BATCH_REFUSED)
                throw NodeFault.of(response.getError());
            responses.add(response);
        }
        return responses;
    }

    private JsonNode exchange(JsonNode payload) {
        HttpPost.Reply reply = HttpPost.send(node.url, payload.toString(), deadline.nextRequestTimeout());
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

    private static JsonNode parse(InputStream body) {
        try {
            return MAPPER.readTree(body);
        } catch (IOException notJson) {
            return MissingNode.getInstance();
        }
    }

    private static JsonNode request(long id, Call<?> call) {
        return MAPPER.createObjectNode()
                .put("jsonrpc", "2.0")
                .put("id", id)
                .put("method", call.method())
                .set("params", MAPPER.valueToTree(call.params()));
    }

    private static <T> T response(JsonNode answer, Class<T> type) {
        if (!answer.has("result") && !answer.hasNonNull("error"))
            throw new NodeFault(Kind.BROKEN, "neither a result nor an error");
        try {
            return MAPPER.treeToValue(answer, type);
        } catch (JsonProcessingException | IllegalArgumentException quotesTheAnswer) {
            throw new NodeFault(Kind.BROKEN, "a malformed answer");
        }
    }
}
