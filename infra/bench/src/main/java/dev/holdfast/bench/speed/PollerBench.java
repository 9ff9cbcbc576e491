package dev.holdfast.bench.speed;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.bench.AwsProxy;
import dev.holdfast.bench.Operator;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.order.PaymentRef;
import dev.holdfast.core.port.store.Watch;
import dev.holdfast.faults.FaultyNode;
import dev.holdfast.runtime.priming.SampleOrder;
import dev.holdfast.sandbox.SandboxOptions;
import dev.holdfast.sandbox.runtime.Jvm;
import dev.holdfast.sandbox.runtime.RuntimeProcess;
import dev.holdfast.servers.TempFolder;
import dev.holdfast.store.dynamo.Table;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.stream.IntStream;

/** The packaged poller as a 512 MB function, over one minute of BSC with one payment in it. */
final class PollerBench {
    private static final int BLOCKS = 133;
    private static final int PASSES = 9;

    private PollerBench() {}

    static void measure(Figures figures, int scale) throws IOException {
        if (!RuntimeProcess.isSupported()) return;
        Meter meter = new Meter();
        try (FaultyNode node = FaultyNode.start();
                AwsProxy proxy = new AwsProxy(meter);
                TempFolder temp = TempFolder.create();
                BenchSandbox bench = new BenchSandbox(SandboxOptions.temporary()
                        .withTemplate(proxy.template(temp.folder()))
                        .withParameter("RpcUrls", "bsc=" + node.url()))) {
            node.setUpstream(bench.client.chain("bsc").rpcUrl());
            proxy.forwardTo(bench.sandbox.info().dynamoUrl());
            double[] medians = new double[2];
            for (int size = 0; size < medians.length; size++) {
                watch(bench, size == 0 ? 0 : scale, size == 0 ? scale : 10 * scale);
                try (RuntimeProcess poller = RuntimeProcess.start(bench.function("PollerFunction"), Jvm.current())) {
                    double cold = Timings.of(() -> poller.invoke("{}"));
                    Timings passes = new Timings();
                    long mostCalls = 0;
                    for (int pass = 0; pass < PASSES; pass++) {
                        String paymentId = minute(bench, "order-" + size + "-" + pass);
                        node.resetCounts();
                        meter.reset();
                        passes.time(() -> poller.invoke("{}"));
                        mostCalls = Math.max(mostCalls, node.calls());
                        if (!bench.client
                                .as("admin", "admin")
                                .get("/" + paymentId)
                                .data()
                                .path("status")
                                .asText()
                                .equals("completed")) throw new IllegalStateException("The poller missed " + paymentId);
                    }
                    medians[size] = passes.median();
                    String suffix = size == 0 ? "" : "AtTenTimes";
                    figures.put("pollerRpcCalls" + suffix, (double) mostCalls);
                    figures.put("pollerDynamoCalls" + suffix, meter.dynamoCalls("PollerFunction"));
                    figures.put("pollerPass" + suffix + "Millis", passes.median());
                    figures.put("pollerFirstPass" + suffix + "Millis", cold);
                }
            }
            figures.put("pollerTimeRatio", medians[1] / medians[0]);
        }
    }

    private static String minute(BenchSandbox bench, String order) {
        bench.register(order);
        JsonNode intent = bench.intent(order);
        bench.pay(intent);
        bench.client.chain("bsc").mine(BLOCKS - 2);
        bench.client.awaitIdle();
        return intent.path("paymentId").asText();
    }

    /** Addresses from yesterday's checkouts. */
    private static void watch(BenchSandbox bench, int from, int to) {
        Table keys = Operator.storage(bench.sandbox.info()).keysTable();
        Instant yesterday = Instant.now().minus(Duration.ofDays(1));
        keys.putAll(IntStream.range(from, to)
                .mapToObj(number -> {
                    SampleOrder order = IsolatedTables.order(number);
                    Watch watch = new Watch(
                            new Address("0x" + "0".repeat(16) + order.paymentId()),
                            new PaymentRef(order.id(), order.paymentId()),
                            yesterday,
                            yesterday.plus(Duration.ofDays(30)));
                    return Table.Row.of(
                            new Table.Key("watch", Table.Key.sortable(yesterday) + "#" + watch.address()), watch);
                })
                .toList());
    }
}
