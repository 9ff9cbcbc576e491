package dev.holdfast.bench.soak;

import dev.holdfast.bench.AwsProxy;
import dev.holdfast.bench.Threads;
import dev.holdfast.faults.Dialect;
import dev.holdfast.faults.Fault;
import dev.holdfast.faults.Faults;
import dev.holdfast.faults.FaultyNode;
import dev.holdfast.sandbox.support.Reply;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Function;

/**
 * The faults, drawn from one seed. Threads draw in whatever order they run, so a seed fixes the orders and how often
 * faults occur, not the exact moments.
 */
final class RandomFaults implements AwsProxy.Interceptor {
    private static final Set<String> WRITES = Set.of("PutItem", "DeleteItem", "UpdateItem", "BatchWriteItem");

    private final Random random;
    private final Map<String, Long> counts = new ConcurrentSkipListMap<>();
    private volatile boolean enabled = true;

    RandomFaults(long seed) {
        this.random = new Random(seed);
    }

    void stop() {
        enabled = false;
    }

    /** Counts the fault if it is injected. */
    boolean injects(String fault, int perThousand) {
        boolean injects = enabled && random.nextInt(1000) < perThousand;
        if (injects) count(fault);
        return injects;
    }

    void count(String fault) {
        counts.merge(fault, 1L, Long::sum);
    }

    Map<String, Long> counts() {
        return new TreeMap<>(counts);
    }

    @Override
    public Reply handle(AwsProxy.Call call, Function<AwsProxy.Call, Reply> upstream) {
        if (call.isDynamo() && injects("throttled calls", 5)) {
            return AwsProxy.reply(
                    400, "{\"__type\":\"com.amazonaws.dynamodb.v20120810#ProvisionedThroughputExceededException\"}");
        }
        // The views are the only indexes that there are.
        if (call.function().equals("FollowerFunction") && injects("lagging index writes", 5))
            Threads.pause(Duration.ofMillis(300));
        Reply reply = upstream.apply(call);
        if (call.isSqs() && injects("repeated messages", 100)) {
            var unused = upstream.apply(call.withBody(
                    call.body().replace("\"MessageDeduplicationId\":\"", "\"MessageDeduplicationId\":\"again-")));
        }
        boolean lost = WRITES.contains(call.operation()) && injects("lost answers", 10);
        return lost ? AwsProxy.reply(500, "{\"__type\":\"InternalServerError\"}") : reply;
    }

    /** Spoils the next few requests to a node. */
    void trouble(FaultyNode node) {
        List<Fault> faults = List.of(
                Faults.htmlPage(502),
                Faults.rateLimited(Duration.ZERO),
                Faults.droppedConnection(),
                Faults.nullReceipts(),
                Faults.repeatedLogs(),
                Faults.rangeCap(5, Dialect.Range.QUICKNODE_FREE));
        if (injects("node failures", 1000))
            node.inject(faults.get(random.nextInt(faults.size())), 1 + random.nextInt(20));
    }
}
