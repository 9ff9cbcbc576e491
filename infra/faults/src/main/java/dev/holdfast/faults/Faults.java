package dev.holdfast.faults;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.net.URI;
import java.time.Duration;
import java.util.Set;
import java.util.function.UnaryOperator;

/** What hosted nodes are known to do. */
public final class Faults {
    private static final String GET_LOGS = "eth_getLogs";
    private static final String GET_RECEIPT = "eth_getTransactionReceipt";
    private static final Set<String> READS_OF_STATE =
            Set.of("eth_call", "eth_getBalance", "eth_getCode", "eth_getTransactionCount");

    private Faults() {}

    public static Fault.OfCall rangeCap(int blocks, Dialect.Range dialect) {
        return (call, upstream) -> {
            JsonNode filter = call.param(0);
            boolean tooWide = filter.has("toBlock")
                    && number(filter.path("toBlock")) - number(filter.path("fromBlock")) >= blocks;
            return tooWide ? dialect.refusal(blocks) : upstream.apply(call);
        };
    }

    public static Fault.OfCall resultCap(int logs, Dialect.Results dialect) {
        return (call, upstream) -> {
            Answer answer = upstream.apply(call);
            return call.is(GET_LOGS) && answer.result().size() > logs ? dialect.refusal(logs) : answer;
        };
    }

    public static Fault.OfCall topicCap(int values) {
        return (call, upstream) ->
                call.param(0).path("topics").valueStream().anyMatch(position -> position.size() > values)
                        ? Answer.error(-32000, "exceed max addresses or topics per search position")
                        : upstream.apply(call);
    }

    /** As on BSC's official endpoints, where it looks like a cap. */
    public static Fault.OfCall logsSwitchedOff() {
        return error(GET_LOGS, -32005, "limit exceeded");
    }

    public static Fault.OfCall error(String method, int code, String message) {
        return (call, upstream) -> call.is(method) ? Answer.error(code, message) : upstream.apply(call);
    }

    /** Changes the result of every successful call of {@code method}. */
    public static Fault.OfCall rewrite(String method, UnaryOperator<JsonNode> change) {
        return (call, upstream) -> call.is(method) ? upstream.apply(call).map(change) : upstream.apply(call);
    }

    /** Each log twice, the second time in reverse order. */
    public static Fault.OfCall repeatedLogs() {
        return rewrite(GET_LOGS, logs -> {
            ArrayNode twice = logs.deepCopy();
            logs.forEach(log -> twice.insert(0, log));
            return twice;
        });
    }

    /** Adds {@code shift} to every {@code logIndex}, as does a node that counts a block's system logs when others do not. */
    public static Fault.OfCall renumberedLogs(int shift) {
        return (call, upstream) -> upstream.apply(call).map(result -> {
            JsonNode logs = call.is(GET_LOGS) ? result : result.path("logs");
            for (JsonNode log : logs) ((ObjectNode) log).set("logIndex", hex(number(log.path("logIndex")) + shift));
            return result;
        });
    }

    /** A full node: it has every block and log, but the state of only the last {@code blocks}. Geth keeps 128. */
    public static Fault.OfCall statesKept(int blocks) {
        return (call, upstream) -> {
            if (!READS_OF_STATE.contains(call.method()) || !isNumber(call.param(1))) return upstream.apply(call);
            Answer head = upstream.apply(RpcCall.of("eth_blockNumber"));
            if (head.result().isMissingNode()) return head;
            return number(head.result()) - number(call.param(1)) >= blocks
                    ? Answer.error(-32000, "missing trie node")
                    : upstream.apply(call);
        };
    }

    public static Fault.OfCall nullReceipts() {
        return rewrite(GET_RECEIPT, receipt -> NullNode.instance);
    }

    public static Fault.OfCall receiptsWithoutStatus() {
        return rewrite(
                GET_RECEIPT, receipt -> receipt instanceof ObjectNode fields ? fields.without("status") : receipt);
    }

    public static Fault.OfCall noFinalizedTag() {
        return onFinalized(Answer.error(-32602, "invalid argument 0: hex string without 0x prefix"));
    }

    public static Fault.OfCall onFinalized(Answer answer) {
        return (call, upstream) -> call.param(0).asText().equals("finalized") ? answer : upstream.apply(call);
    }

    public static Fault.OfCall wrongChain(long chainId) {
        return rewrite("eth_chainId", id -> hex(chainId));
    }

    /** A node that has nothing after {@code head}, and answers for later logs with an empty list and no error. */
    public static Fault.OfCall stuckAt(long head) {
        return (call, upstream) -> switch (call.method()) {
            case "eth_blockNumber" -> upstream.apply(call).map(actual -> hex(Math.min(head, number(actual))));
            case "eth_getBlockByNumber" ->
                upstream.apply(call).map(block -> {
                    if (block.isNull() || number(block.path("number")) <= head) return block;
                    return isNumber(call.param(0))
                            ? NullNode.instance
                            : upstream.apply(RpcCall.of(call.method(), hex(head), BooleanNode.FALSE))
                                    .result();
                });
            case GET_RECEIPT ->
                upstream.apply(call)
                        .map(receipt -> receipt.isNull() || number(receipt.path("blockNumber")) > head
                                ? NullNode.instance
                                : receipt);
            case "eth_call", "eth_getCode", "eth_getTransactionCount" -> {
                if (!isNumber(call.param(1))) yield upstream.apply(RpcCall.of(call.method(), call.param(0), hex(head)));
                yield number(call.param(1)) > head ? Answer.error(-32000, "header not found") : upstream.apply(call);
            }
            default -> logsStuckAt(head).answer(call, upstream);
        };
    }

    /** A balancer that sends only {@code eth_getLogs} to a backend that has nothing after {@code head}. */
    public static Fault.OfCall logsStuckAt(long head) {
        return (call, upstream) -> {
            if (!call.is(GET_LOGS)) return upstream.apply(call);
            if (call.param(0).has("blockHash")) {
                RpcCall header = RpcCall.of("eth_getBlockByHash", call.param(0).path("blockHash"), BooleanNode.FALSE);
                JsonNode block = upstream.apply(header).result();
                if (!block.isObject() || number(block.path("number")) > head)
                    return Answer.error(-32000, "unknown block");
            }
            return upstream.apply(call)
                    .map(logs -> JsonNodeFactory.instance
                            .arrayNode()
                            .addAll(logs.valueStream()
                                    .filter(log -> number(log.path("blockNumber")) <= head)
                                    .toList()));
        };
    }

    /** HTTP 429, with a Retry-After header unless {@code retryAfter} is zero. */
    public static Fault.OfRequest rateLimited(Duration retryAfter) {
        return (payload, exchange) -> {
            if (!retryAfter.isZero())
                exchange.getResponseHeaders().set("Retry-After", Long.toString(retryAfter.toSeconds()));
            return reply(429, "text/plain", "Too Many Requests").intercept(payload, exchange);
        };
    }

    /** Like many real error pages, it shows the URL that was asked for, key and all. */
    public static Fault.OfRequest htmlPage(int status) {
        return (payload, exchange) -> {
            String url = exchange.getRequestHeaders().getFirst("Host") + exchange.getRequestURI();
            return reply(status, "text/html", "<html><h1>Error</h1>Cannot reach " + url + "</html>")
                    .intercept(payload, exchange);
        };
    }

    public static Fault.OfRequest redirect(URI target) {
        return (payload, exchange) -> {
            exchange.getResponseHeaders().set("Location", target.toString());
            return reply(307, "text/plain", "Moved").intercept(payload, exchange);
        };
    }

    public static Fault.OfRequest noBatches() {
        String refusal = Answer.error(-32600, "invalid request")
                .withId(NullNode.instance)
                .toString();
        return (payload, exchange) ->
                payload.isArray() && reply(200, "application/json", refusal).intercept(payload, exchange);
    }

    /** The same answer to every request. */
    public static Fault.OfRequest reply(int status, String contentType, String body) {
        return (payload, exchange) -> {
            FaultyNode.respond(exchange, status, contentType, body);
            return true;
        };
    }

    /** Accepts the request and says nothing, until the proxy is closed. */
    public static Fault.OfRequest hang() {
        return (payload, exchange) -> {
            Thread.sleep(Long.MAX_VALUE);
            return true;
        };
    }

    /** Sends the headers at once, and never the body. */
    public static Fault.OfRequest stalledBody() {
        return (payload, exchange) -> {
            exchange.sendResponseHeaders(200, 1000);
            exchange.getResponseBody().flush();
            return hang().intercept(payload, exchange);
        };
    }

    public static Fault.OfRequest droppedConnection() {
        return (payload, exchange) -> true;
    }

    private static boolean isNumber(JsonNode block) {
        return block.asText().startsWith("0x");
    }

    private static long number(JsonNode quantity) {
        return Long.decode(quantity.asText());
    }

    private static JsonNode hex(long quantity) {
        return TextNode.valueOf("0x" + Long.toHexString(quantity));
    }
}
