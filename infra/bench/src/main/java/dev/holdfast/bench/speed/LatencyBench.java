package dev.holdfast.bench.speed;

import dev.holdfast.bench.Threads;
import dev.holdfast.sandbox.SandboxOptions;
import dev.holdfast.sandbox.client.Listener;
import java.time.Duration;
import java.util.Random;

/** From the block that makes a transfer final to the buyer's socket. No schedule fires: the intent wakes the poller. */
final class LatencyBench {
    private static final int CHECKOUTS = 20;

    private LatencyBench() {}

    static void measure(Figures figures) {
        try (BenchSandbox bench =
                new BenchSandbox(SandboxOptions.temporary().withParameter("PollerLingerSeconds", "120"))) {
            Timings waits = new Timings();
            Random random = new Random(1);
            for (int checkout = 0; checkout < CHECKOUTS; checkout++) {
                String order = "order-" + checkout;
                bench.register(order);
                try (Listener buyer = bench.client.as("buyer-" + order, "user").listen()) {
                    bench.pay(bench.intent(order));
                    // So that finality falls anywhere between two passes.
                    Threads.pause(Duration.ofMillis(200 + random.nextInt(1000)));
                    bench.client.chain("bsc").mine(4);
                    waits.time(() -> buyer.await(
                            "payment-update",
                            data -> data.path("status").asText().equals("completed")));
                }
            }
            figures.put("socketP95Millis", waits.percentile(95));
            figures.put("socketMedianMillis", waits.median());
        }
    }
}
