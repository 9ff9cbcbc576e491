package dev.holdfast.bench.speed;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.api.json.Json;
import dev.holdfast.bench.AwsTap;
import dev.holdfast.bench.Backend;
import dev.holdfast.bench.Scratch;
import dev.holdfast.bench.Threads;
import dev.holdfast.sandbox.SandboxOptions;
import dev.holdfast.sandbox.client.Caller;
import dev.holdfast.sandbox.client.Listener;
import dev.holdfast.servers.DevChain;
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

    private final Stage stage;
    private final Meter meter;

    private record Counted(Usage sale, Usage idlePass) {}

    private CostBench(Stage stage, Meter meter, AwsTap tap) {
        this.stage = stage;
        this.meter = meter;
        tap.forwardTo(stage.sandbox.info().dynamoUrl());
    }

    static void measure(Figures figures) throws IOException {
        Meter meter = new Meter();
        try (Scratch scratch = Scratch.create();
                AwsTap tap = new AwsTap(meter);
                Backend backend = new Backend(() -> false)) {
            SandboxOptions options = SandboxOptions.temporary().withTemplate(tap.template(scratch.folder()));
            try (Stage stage = new Stage(options)) {
                new CostBench(stage, meter, tap).asInTheDemo(figures);
            }
            SandboxOptions withWebhooks = options;
            for (var parameter : backend.parameters().entrySet())
                withWebhooks = withWebhooks.withParameter(parameter.getKey(), parameter.getValue());
            try (Stage stage = new Stage(withWebhooks)) {
                figures.put(
                        "usdPer1000EscrowsWithWebhooks",
                        new CostBench(stage, meter, tap).sales().sale().usd() * 1000);
            }
            try (Stage stage = new Stage(options.withParameter("PollerLingerSeconds", "120"))) {
                new CostBench(stage, meter, tap).busyPoller(figures);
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

        stage.register("counted");
        meter.reset();
        stage.intent("counted");
        figures.put("intentDynamoCalls", meter.dynamoCalls("IntentsFunction"));
    }

    /** One chain with an open checkout and a new block every second, so that no pass is skipped. */
    private void busyPoller(Figures figures) throws IOException {
        stage.client.run("poller");
        double gigabytes = reports(0)
                .filter(report -> report.path("report").asText().equals("PollerFunction"))
                .mapToDouble(CostBench::gigabytes)
                .findFirst()
                .orElseThrow();
        stage.register("open");
        stage.intent("open");
        Threads.pause(Duration.ofSeconds(3));
        meter.reset();
        for (long second = 0; second < BUSY_SAMPLE.toSeconds(); second++) {
            stage.client.chain("bsc").mine(2);
            Threads.pause(Duration.ofSeconds(1));
        }
        Usage minute = new Usage(0, 0, 0, 1, 60 * gigabytes, 0, 0).plus(meter.total(), 60.0 / BUSY_SAMPLE.toSeconds());
        figures.put("pollerBusyUsdPerMonth", minute.usd() * MINUTES_PER_MONTH);
    }

    private Usage count(Runnable work) throws IOException {
        stage.client.awaitIdle();
        int before = Files.readAllLines(stage.sandbox.functionLog()).size();
        meter.reset();
        work.run();
        stage.client.awaitIdle();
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
        return Files.readAllLines(stage.sandbox.functionLog()).stream()
                .skip(linesBefore)
                .filter(line -> line.startsWith("{\"report\""))
                .map(line -> Json.parse(line.getBytes(UTF_8)));
    }

    private static double gigabytes(JsonNode report) {
        return report.required("memoryMb").asInt() / 1024.0;
    }

    /** Each step waits for its consumers, as it would with hours between steps, so that no work is shared. */
    private void sale(String order) {
        DevChain bsc = stage.client.chain("bsc");
        Caller buyer = stage.client.as("buyer-" + order, "user");
        Caller seller = stage.client.as("winner-" + order, "user");
        Caller admin = stage.client.as("admin", "admin");
        try (Listener buyerHears = buyer.listen();
                Listener sellerHears = seller.listen();
                Listener loserHears = stage.client.as("loser-" + order, "user").listen()) {
            stage.register(order);
            stage.client.awaitIdle();
            JsonNode intent = stage.intent(order);
            String path = "/" + intent.path("paymentId").asText();
            stage.client.awaitIdle();
            stage.pay(intent);
            stage.client.run("poller");
            finalise(16);
            String wallet = bsc.account(2);
            String challenge = seller.post("/destinations/challenge", Map.of("network", "bsc", "address", wallet))
                    .data()
                    .path("message")
                    .asText();
            seller.post(
                            "/destinations",
                            Map.of(
                                    "network",
                                    "bsc",
                                    "address",
                                    wallet,
                                    "signature",
                                    bsc.personalSign(wallet, challenge)))
                    .expect(200);
            stage.client.awaitIdle();
            buyer.post(path + "/deliver").expect(200);
            stage.client.awaitIdle();
            List<String> hashes =
                    stage.client.sendTransactions(admin.post(path + "/release").data());
            stage.client.awaitIdle();
            admin.post(path + "/release/confirm", Map.of("txHash", hashes.get(hashes.size() - 1)))
                    .expect(200);
            stage.client.awaitIdle();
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
        stage.client.chain("bsc").mine(blocks);
        stage.client.run("poller");
    }
}
