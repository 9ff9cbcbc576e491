package dev.holdfast.bench.speed;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.api.json.Json;
import dev.holdfast.bench.AwsProxy;
import dev.holdfast.bench.Threads;
import dev.holdfast.bench.WebhookReceiver;
import dev.holdfast.sandbox.SandboxOptions;
import dev.holdfast.sandbox.client.Caller;
import dev.holdfast.sandbox.client.Listener;
import dev.holdfast.servers.DevChain;
import dev.holdfast.servers.TempFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Counts what the demo's sale uses, from registration to payout, with buyer and sellers listening. */
final class CostBench {
    private static final int WARM_UP = 10;
    private static final int SALES = 8;
    private static final int POLLS_PER_SALE = 3;
    private static final int MINUTES_PER_MONTH = 43_200;
    private static final Duration BUSY_SAMPLE = Duration.ofSeconds(15);
    private static final Set<String> BEHIND_A_QUEUE =
            Set.of("FollowerFunction", "WebhookSenderFunction", "InboxFunction");
    private static final Set<String> BEHIND_HTTP = Set.of("IntentsFunction", "PayoutsFunction", "RecordsFunction");

    private final BenchSandbox bench;
    private final Meter meter;

    private record Counted(Usage sale, Usage idlePass) {}

    private CostBench(BenchSandbox bench, Meter meter, AwsProxy proxy) {
        this.bench = bench;
        this.meter = meter;
        proxy.forwardTo(bench.sandbox.info().dynamoUrl());
    }

    static void measure(Figures figures) throws IOException {
        Meter meter = new Meter();
        try (TempFolder temp = TempFolder.create();
                AwsProxy proxy = new AwsProxy(meter);
                WebhookReceiver receiver = new WebhookReceiver(() -> false)) {
            SandboxOptions options = SandboxOptions.temporary().withTemplate(proxy.template(temp.folder()));
            try (BenchSandbox bench = new BenchSandbox(options)) {
                new CostBench(bench, meter, proxy).asInTheDemo(figures);
            }
            SandboxOptions withWebhooks = options;
            for (var parameter : receiver.parameters().entrySet())
                withWebhooks = withWebhooks.withParameter(parameter.getKey(), parameter.getValue());
            try (BenchSandbox bench = new BenchSandbox(withWebhooks)) {
                figures.put(
                        "usdPer1000EscrowsWithWebhooks",
                        new CostBench(bench, meter, proxy).sales().sale().usd() * 1000);
            }
            try (BenchSandbox bench = new BenchSandbox(options.withParameter("PollerLingerSeconds", "120"))) {
                new CostBench(bench, meter, proxy).busyPoller(figures);
            }
        }
    }

    private Counted sales() throws IOException {
        IntStream.range(0, WARM_UP).forEach(sale -> sale("warm-" + sale));
        Usage idlePass =
                Usage.NONE.plus(count(() -> IntStream.range(0, SALES).forEach(run -> finalise(64))), 1.0 / SALES);
        Usage all = count(() -> IntStream.range(0, SALES).forEach(sale -> sale("order-" + sale)));
        // The poller would have run anyway, so only what a sale adds to its passes is the sale's.
        return new Counted(Usage.NONE.plus(all, 1.0 / SALES).plus(idlePass, -POLLS_PER_SALE), idlePass);
    }

    private void asInTheDemo(Figures figures) throws IOException {
        Counted counted = sales();
        Usage sale = counted.sale();
        figures.put("usdPer1000Escrows", sale.usd() * 1000);
        figures.put("escrowWriteUnits", sale.writes());
        figures.put("escrowReadUnits", sale.reads());
        figures.put("escrowQueueRequests", sale.queueRequests());
        figures.put("escrowInvocations", sale.invocations());
        figures.put("escrowGbSeconds", sale.gbSeconds());
        figures.put("pollerIdleUsdPerMonth", counted.idlePass().usd() * MINUTES_PER_MONTH);

        bench.register("counted");
        meter.reset();
        bench.intent("counted");
        figures.put("intentDynamoCalls", meter.dynamoCalls("IntentsFunction"));
    }

    /** One chain with an open checkout and a new block every second, so that no pass is skipped. */
    private void busyPoller(Figures figures) throws IOException {
        bench.client.run("poller");
        double gigabytes = reports(0)
                .filter(report -> report.path("report").asText().equals("PollerFunction"))
                .mapToDouble(CostBench::gigabytes)
                .findFirst()
                .orElseThrow();
        bench.register("open");
        bench.intent("open");
        Threads.pause(Duration.ofSeconds(3));
        meter.reset();
        for (long second = 0; second < BUSY_SAMPLE.toSeconds(); second++) {
            bench.client.chain("bsc").mine(2);
            Threads.pause(Duration.ofSeconds(1));
        }
        Usage minute = new Usage(0, 0, 0, 1, 60 * gigabytes, 0, 0).plus(meter.total(), 60.0 / BUSY_SAMPLE.toSeconds());
        figures.put("pollerBusyUsdPerMonth", minute.usd() * MINUTES_PER_MONTH);
    }

    private Usage count(Runnable work) throws IOException {
        bench.client.awaitIdle();
        int before = Files.readAllLines(bench.sandbox.functionLog()).size();
        meter.reset();
        work.run();
        bench.client.awaitIdle();
        reports(before).forEach(report -> {
            String function = report.path("report").asText();
            // Lambda receives and deletes once per batch.
            meter.add(
                    function,
                    new Usage(
                            0,
                            0,
                            BEHIND_A_QUEUE.contains(function) ? 2 : 0,
                            1,
                            report.path("billedMillis").asLong() / 1000.0 * gigabytes(report),
                            BEHIND_HTTP.contains(function) ? 1 : 0,
                            0));
        });
        return meter.total();
    }

    private Stream<JsonNode> reports(int linesBefore) throws IOException {
        return Files.readAllLines(bench.sandbox.functionLog()).stream()
                .skip(linesBefore)
                .filter(line -> line.startsWith("{\"report\""))
                .map(line -> Json.parse(line.getBytes(UTF_8)));
    }

    private static double gigabytes(JsonNode report) {
        return report.required("memoryMb").asInt() / 1024.0;
    }

    /** Each step waits for its consumers, as it would with hours between steps, so that no work is shared. */
    private void sale(String order) {
        DevChain bsc = bench.client.chain("bsc");
        Caller buyer = bench.client.as("buyer-" + order, "user");
        Caller seller = bench.client.as("winner-" + order, "user");
        Caller admin = bench.client.as("admin", "admin");
        try (Listener buyerHears = buyer.listen();
                Listener sellerHears = seller.listen();
                Listener loserHears = bench.client.as("loser-" + order, "user").listen()) {
            bench.register(order);
            bench.client.awaitIdle();
            JsonNode intent = bench.intent(order);
            String path = "/" + intent.path("paymentId").asText();
            bench.client.awaitIdle();
            bench.pay(intent);
            bench.client.run("poller");
            finalise(16);
            bench.client.proveDestination(seller, "bsc", bsc.account(2));
            bench.client.awaitIdle();
            buyer.post(path + "/deliver").expect(200);
            bench.client.awaitIdle();
            List<String> hashes =
                    bench.client.sendTransactions(admin.post(path + "/release").data());
            bench.client.awaitIdle();
            admin.post(path + "/release/confirm", Map.of("txHash", hashes.get(hashes.size() - 1)))
                    .expect(200);
            bench.client.awaitIdle();
            finalise(16);
            sellerHears.await("payout-completed");
            meter.add(
                    "sockets",
                    new Usage(
                            0,
                            0,
                            0,
                            0,
                            0,
                            0,
                            Stream.of(buyerHears, sellerHears, loserHears)
                                    .mapToInt(listener -> listener.messages().size())
                                    .sum()));
            // Moves the sale out of the blocks that the next pass reads again, as a real chain would have.
            bsc.mine(160);
        }
    }

    private void finalise(int blocks) {
        bench.client.chain("bsc").mine(blocks);
        bench.client.run("poller");
    }
}
