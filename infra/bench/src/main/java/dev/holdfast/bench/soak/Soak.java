package dev.holdfast.bench.soak;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.bench.AwsTap;
import dev.holdfast.bench.Scratch;
import dev.holdfast.bench.Threads;
import dev.holdfast.faults.FaultyNode;
import dev.holdfast.sandbox.SandboxException;
import dev.holdfast.servers.DevChain;
import java.io.IOException;
import java.math.BigInteger;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Plays orders in waves through the public API and the chain, then checks the chain against the books. */
public final class Soak {
    private static final int WAVE = 50;
    private static final int CALLERS = 6;
    private static final int MAX_ROUNDS = 40;
    private static final int ORDERS_PER_KILL = 200;

    private final Mortal sandbox;
    private final Weather weather;
    private final List<FaultyNode> nodes;
    private final Random random;

    /** It passed if there are no {@code failures}. */
    public record Report(
            int orders,
            long seed,
            long commits,
            long events,
            Map<String, Long> faults,
            List<String> failures,
            long seconds) {}

    private Soak(Mortal sandbox, Weather weather, List<FaultyNode> nodes, Random random) {
        this.sandbox = sandbox;
        this.weather = weather;
        this.nodes = nodes;
        this.random = random;
    }

    public static Report run(int orders, long seed, Consumer<String> progress) throws IOException {
        Instant start = Instant.now();
        Weather weather = new Weather(seed);
        try (Scratch scratch = Scratch.create();
                AwsTap tap = new AwsTap(weather);
                FaultyNode first = FaultyNode.start();
                FaultyNode second = FaultyNode.start();
                Backend backend = new Backend(weather);
                Mortal sandbox = new Mortal(
                        scratch.folder(), tap.template(scratch.folder()), parameters(first, second, backend), info -> {
                            tap.forwardTo(info.dynamoUrl());
                            Stream.of(first, second)
                                    .forEach(node -> node.setUpstream(URI.create(
                                            requireNonNull(info.chains().get("bsc"))
                                                    .rpcUrl())));
                        })) {
            Soak soak = new Soak(sandbox, weather, List.of(first, second), new Random(seed));
            List<Sale> sales = IntStream.range(0, orders)
                    .mapToObj(number -> new Sale(number, soak.random, sandbox))
                    .toList();
            soak.chain().mint("USDT", soak.chain().account(1), BigInteger.TEN.pow(30));
            for (int from = 0; from < orders; from += WAVE) {
                soak.play(sales.subList(from, Math.min(orders, from + WAVE)), from % ORDERS_PER_KILL == 0);
                progress.accept(Math.min(orders, from + WAVE) + " of " + orders + " orders are paid out");
            }
            weather.clearUp();
            Stream.of(first, second).forEach(FaultyNode::heal);
            Reckoning reckoning = new Reckoning(sandbox.client(), backend, sales);
            return new Report(
                    orders,
                    seed,
                    reckoning.commits(),
                    reckoning.events(),
                    weather.counts(),
                    reckoning.failures(),
                    Duration.between(start, Instant.now()).toSeconds());
        }
    }

    private static Map<String, String> parameters(FaultyNode first, FaultyNode second, Backend backend) {
        return Map.of(
                "RpcUrls",
                "bsc=" + first.url() + "," + second.url(),
                "RequestNetworkCallsPerSecond",
                "500",
                "MarketplaceWebhookUrl",
                backend.url(),
                "MarketplaceWebhookSecret",
                "whsec_" + "soak".repeat(8));
    }

    private void play(List<Sale> wave, boolean deadly) {
        int killedIn = deadly ? random.nextInt(3) : -1;
        during(killedIn == 0, () -> Threads.forEach(wave, CALLERS, Sale::open));
        for (Sale sale : wave) {
            sale.pay(chain(), false);
            if (sale == wave.get(0) || random.nextInt(25) == 0) reorganise(sale);
        }
        chain().mine(16);
        during(killedIn == 1, () -> run("poller"));
        until(wave, Sale::isFunded, "funded");

        during(
                killedIn == 2,
                () -> Threads.forEach(wave, CALLERS, sale -> {
                    sale.deliver();
                    if (!sale.namesNonces()) sale.askForPayout();
                }));
        for (Sale sale : wave) {
            if (sale.namesNonces()) sale.askForPayout();
            if (sale.sign() && !sale.namesNonces() && weather.strikes("payouts signed twice", 200)) sale.sign();
        }
        until(wave, sale -> sale.isPaidOut(this::payoutOnExplorer), "paid out");
    }

    /** The service has seen the transfer when it disappears, and then sees it mined again elsewhere. */
    private void reorganise(Sale sale) {
        run("poller");
        chain().reorg(1);
        run("poller");
        sale.pay(chain(), true);
        weather.count("reorgs");
    }

    /** Only calls to the API are interrupted: a wallet that lost its node could not tell whether it had paid. */
    private void during(boolean kill, Runnable work) {
        nodes.forEach(weather::trouble);
        CompletableFuture<Void> working = CompletableFuture.runAsync(work, task -> new Thread(task).start());
        if (kill) {
            Threads.pause(Duration.ofMillis(100 + random.nextInt(500)));
            sandbox.killAndRestart();
            weather.count("kills");
        }
        working.join();
    }

    private void until(List<Sale> wave, Predicate<Sale> done, String what) {
        List<Sale> waiting = new ArrayList<>(wave);
        for (int round = 0; !waiting.isEmpty(); round++) {
            if (round == MAX_ROUNDS)
                throw new SandboxException(
                        waiting.stream().map(sale -> sale.orderId).toList() + " were never " + what);
            if (round > 0) sandbox.client().advanceClock(Duration.ofMinutes(1));
            chain().mine(16);
            run("poller");
            run("reconciler");
            waiting.removeIf(done);
        }
    }

    private void run(String function) {
        weather.trouble(nodes.get(random.nextInt(nodes.size())));
        Sale.insist(() -> sandbox.client().root().post("/sandbox/run/" + function));
    }

    private Optional<String> payoutOnExplorer(String recipient) {
        JsonNode logs = chain().rpc(
                        "eth_getLogs",
                        Map.of(
                                "fromBlock",
                                "0x0",
                                "address",
                                chain().token("USDT").address(),
                                "topics",
                                Arrays.asList(null, null, "0x" + "0".repeat(24) + recipient.substring(2))));
        return logs.valueStream()
                .map(log -> log.path("transactionHash").asText())
                .findFirst();
    }

    private DevChain chain() {
        return sandbox.client().chain("bsc");
    }
}
