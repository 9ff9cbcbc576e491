package dev.holdfast.bench.speed;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.api.json.Json;
import dev.holdfast.bench.AwsProxy;
import dev.holdfast.sandbox.support.Reply;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** Counts each function's calls, and the capacity that DynamoDB says they used. */
final class Meter implements AwsProxy.Interceptor {
    private static final Set<String> READS = Set.of("GetItem", "Query", "Scan", "BatchGetItem");

    private final Map<String, Usage> usage = new ConcurrentHashMap<>();
    private final Map<String, Integer> dynamoCalls = new ConcurrentHashMap<>();

    @Override
    public Reply handle(AwsProxy.Call call, Function<AwsProxy.Call, Reply> upstream) {
        if (!call.isDynamo()) {
            add(call.function(), new Usage(0, 0, 1, 0, 0, 0, 0));
            return upstream.apply(call);
        }
        Reply reply = upstream.apply(call.withBody(
                "{\"ReturnConsumedCapacity\":\"TOTAL\"," + call.body().substring(1)));
        // A failed condition reports nothing and is billed all the same.
        double units = reply.status() == 200
                ? Json.parse(reply.body()).path("ConsumedCapacity").findValues("CapacityUnits").stream()
                        .mapToDouble(JsonNode::doubleValue)
                        .sum()
                : 1;
        boolean reads = READS.contains(call.operation());
        add(call.function(), new Usage(reads ? Math.max(1, units) : 0, reads ? 0 : units, 0, 0, 0, 0, 0));
        dynamoCalls.merge(call.function(), 1, Integer::sum);
        return reply;
    }

    void add(String function, Usage more) {
        usage.merge(function, more, (sum, next) -> sum.plus(next, 1));
    }

    int dynamoCalls(String function) {
        return dynamoCalls.getOrDefault(function, 0);
    }

    Usage total() {
        return usage.values().stream().reduce(Usage.NONE, (sum, next) -> sum.plus(next, 1));
    }

    void reset() {
        usage.clear();
        dynamoCalls.clear();
    }
}
