package dev.holdfast.bench.soak;

import dev.holdfast.bench.AwsTap;
import dev.holdfast.bench.Threads;
import dev.holdfast.faults.Dialect;
import dev.holdfast.faults.Fault;
import dev.holdfast.faults.Faults;
import dev.holdfast.faults.FaultyNode;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;

/**
 * The faults, drawn from one seed. Threads draw in whatever order they run, so a seed fixes the orders and how often
 * faults strike, not the exact moments.
 */
final class Weather implements AwsTap.Middle {
    private static final Set<String> WRITES = Set.of("PutItem", "DeleteItem", "UpdateItem", "BatchWriteItem");

    private final Random random;
    private final Map<String, AtomicLong> counts = new ConcurrentSkipListMap<>();
    private volatile boolean stormy = true;

    Weather(long seed) {
        this.random = new Random(seed);
    }

    void clearUp() {
        stormy = false;
    }

    /** Counts the fault if it strikes. */
    boolean strikes(String fault, int perThousand) {
        boolean strikes = stormy && random.nextInt(1000) < perThousand;
        if (strikes) count(fault);
        return strikes;
    }

    void count(String fault) {
        counts.computeIfAbsent(fault, first -> new AtomicLong()).incrementAndGet();
    }

    Map<String, Long> counts() {
        Map<String, Long> snapshot = new TreeMap<>();
        counts.forEach((fault, count) -> snapshot.put(fault, count.get()));
        return snapshot;
    }

    @Override
    public AwsTap.Reply handle(AwsTap.Call call, Function<AwsTap.Call, AwsTap.Reply> upstream) {
        if (call.isDynamo() && strikes("throttled calls", 5)) {
            return new AwsTap.Reply(
                    400, "{\"__type\":\"com.amazonaws.dynamodb.v20120810#ProvisionedThroughputExceededException\"}");
        }
        // The views are the only indexes that there are.
        if (call.function().equals("FollowerFunction") && strikes("lagging index writes", 5))
            Threads.pause(Duration.ofMillis(300));
        AwsTap.Reply reply = upstream.apply(call);
        if (call.isSqs() && strikes("repeated messages", 100)) {
            var unused = upstream.apply(call.withBody(
                    call.body().replace("\"MessageDeduplicationId\":\"", "\"MessageDeduplicationId\":\"again-")));
        }
        boolean lost = WRITES.contains(call.operation()) && strikes("lost answers", 10);
        return lost ? new AwsTap.Reply(500, "{\"__type\":\"InternalServerError\"}") : reply;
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
        if (strikes("node failures", 1000))
            node.inject(faults.get(random.nextInt(faults.size())), 1 + random.nextInt(20));
    }
}
