package dev.holdfast.bench.soak;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.bench.AwsProxy;
import dev.holdfast.bench.Threads;
import dev.holdfast.bench.WebhookReceiver;
import dev.holdfast.faults.FaultyNode;
import dev.holdfast.sandbox.support.SandboxException;
import dev.holdfast.servers.DevChain;
import dev.holdfast.servers.TempFolder;
import java.io.IOException;
import java.math.BigInteger;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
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

    private final SandboxProcess sandbox;
    private final RandomFaults randomFaults;
    private final List<FaultyNode> nodes;
    private final Random random;

    /** What the functions are in the middle of when they are killed. */
    private enum Phase {
        OPENING,
        CREDITING,
        INSTRUCTING,
        SETTLING
    }

    /** It passed if there are no {@code failures}. */
    public record Report(
            int orders,
            long seed,
            long commits,
            long events,
            Map<String, Long> faults,
            List<String> failures,
            long seconds) {}

    private Soak(SandboxProcess sandbox, RandomFaults randomFaults, List<FaultyNode> nodes, Random random) {
        this.sandbox = sandbox;
        this.randomFaults = randomFaults;
        this.nodes = nodes;
        this.random = random;
    }

    public static Report run(int orders, long seed, Consumer<String> progress) throws IOException {
        Instant start = Instant.now();
        RandomFaults randomFaults = new RandomFaults(seed);
        try (TempFolder temp = TempFolder.create();
                AwsProxy proxy = new AwsProxy(randomFaults);
                FaultyNode first = FaultyNode.start();
                FaultyNode second = FaultyNode.start();
                WebhookReceiver receiver = new WebhookReceiver(() -> randomFaults.injects("refused webhooks", 2));
                SandboxProcess sandbox = new SandboxProcess(
                        temp.folder(), proxy.template(temp.folder()), parameters(first, second, receiver), info -> {
                            proxy.forwardTo(info.dynamoUrl());
                            Stream.of(first, second)
                                    .forEach(node -> node.setUpstream(URI.create(
                                            requireNonNull(info.chains().get("bsc"))
                                                    .rpcUrl())));
                        })) {
            Soak soak = new Soak(sandbox, randomFaults, List.of(first, second), new Random(seed));
            FinalChecks checks;
            try {
                List<Sale> sales = soak.playAll(orders, progress);
                checks = new FinalChecks(sandbox, receiver, sales);
            } catch (CompletionException | SandboxException stuck) {
                Throwable cause = stuck instanceof CompletionException ? requireNonNull(stuck.getCause()) : stuck;
                throw new SandboxException("The soak stopped: " + cause.getMessage() + " " + keepLog(sandbox), cause);
            }
            List<String> failures = new ArrayList<>(checks.failures());
            if (!failures.isEmpty()) failures.add(keepLog(sandbox));
            Map<String, Long> faults = randomFaults.counts();
            faults.put("function time-outs", checks.timeOuts());
            return new Report(
                    orders,
                    seed,
                    checks.commits(),
                    checks.events(),
                    faults,
                    failures,
                    Duration.between(start, Instant.now()).toSeconds());
        }
    }

    private static String keepLog(SandboxProcess sandbox) throws IOException {
        Path kept = Files.createTempFile("holdfast-soak-", ".log");
        Files.copy(sandbox.functionLog(), kept, StandardCopyOption.REPLACE_EXISTING);
        return "The functions' log is in " + kept;
    }

    private List<Sale> playAll(int orders, Consumer<String> progress) {
        List<Sale> sales = IntStream.range(0, orders)
                .mapToObj(number -> new Sale(number, random, sandbox))
                .toList();
        chain().mint("USDT", chain().account(1), BigInteger.TEN.pow(30));
        for (int from = 0; from < orders; from += WAVE) {
            play(sales.subList(from, Math.min(orders, from + WAVE)), killsInWaveFrom(from));
            progress.accept(Math.min(orders, from + WAVE) + " of " + orders + " orders are paid out");
        }
        randomFaults.stop();
        nodes.forEach(FaultyNode::heal);
        return sales;
    }

    private static Map<String, String> parameters(FaultyNode first, FaultyNode second, WebhookReceiver receiver) {
        Map<String, String> parameters = new HashMap<>(receiver.parameters());
        parameters.put("RpcUrls", "bsc=" + first.url() + "," + second.url());
        parameters.put("RequestNetworkCallsPerSecond", "500");
        return parameters;
    }

    /** Every phase of the first wave, so that a small soak has them all, and then one phase after another. */
    private static Set<Phase> killsInWaveFrom(int order) {
        if (order == 0) return EnumSet.allOf(Phase.class);
        if (order % ORDERS_PER_KILL != 0) return Set.of();
        return Set.of(Phase.values()[order / ORDERS_PER_KILL % Phase.values().length]);
    }

    private void play(List<Sale> wave, Set<Phase> kills) {
        during(kills.contains(Phase.OPENING), () -> Threads.forEach(wave, CALLERS, Sale::open));
        for (Sale sale : wave) {
            sale.pay(chain(), false);
            if (sale == wave.get(0) || random.nextInt(25) == 0)
                reorganise("reorgs of payments", () -> sale.pay(chain(), true));
        }
        chain().mine(16);
        during(kills.contains(Phase.CREDITING), () -> run("poller"));
        until(wave, Sale::isFunded, "funded");

        during(
                kills.contains(Phase.INSTRUCTING),
                () -> Threads.forEach(wave, CALLERS, sale -> {
                    sale.deliver();
                    if (!sale.namesNonces()) sale.askForPayout();
                }));
        run("poller");
        signPayouts(wave);
        chain().mine(16);
        during(kills.contains(Phase.SETTLING), () -> Threads.forEach(List.of("poller", "reconciler"), 2, this::run));
        until(wave, sale -> sale.isPaidOut(this::payoutOnExplorer), "paid out");
    }

    private void signPayouts(List<Sale> wave) {
        for (Sale sale : wave) {
            if (sale.namesNonces()) sale.askForPayout();
            if (!sale.needsSigning()) continue;
            sale.sign(false);
            if (sale == wave.get(0) || random.nextInt(25) == 0) reorganise("reorgs of payouts", () -> sale.sign(true));
            if (!sale.namesNonces() && randomFaults.injects("payouts signed twice", 200)) sale.sign(false);
        }
    }

    /** The service has seen the transfer when it disappears, and then sees it mined again elsewhere. */
    private void reorganise(String fault, Runnable sendAgain) {
        JsonNode head = chain().rpc("eth_blockNumber");
        run("poller");
        // SHKeeper has sent a payout of its own on top, which nobody would send again.
        if (!chain().rpc("eth_blockNumber").equals(head)) return;
        chain().reorg(1);
        run("poller");
        sendAgain.run();
        randomFaults.count(fault);
    }

    /** Only calls to the API are interrupted: a wallet that lost its node could not tell whether it had paid. */
    private void during(boolean kill, Runnable work) {
        nodes.forEach(randomFaults::trouble);
        CompletableFuture<Void> working = CompletableFuture.runAsync(work, task -> new Thread(task).start());
        if (kill) {
            Threads.pause(Duration.ofMillis(100 + random.nextInt(500)));
            sandbox.killAndRestart();
            randomFaults.count("kills");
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
        randomFaults.trouble(nodes.get(random.nextInt(nodes.size())));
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
