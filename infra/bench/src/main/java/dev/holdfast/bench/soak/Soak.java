package dev.holdfast.bench.soak;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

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
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Plays orders in waves through the public API and the chain, then checks the chain against the books. */
public final class Soak {
    private static final int WAVE = 50;
    private static final int CALLERS = 6;
    private static final int MAX_ROUNDS = 40;
    private static final int ORDERS_PER_KILL = 200;
    private static final Duration PAST_THE_DEADLINE = Duration.ofMinutes(61);

    private final SandboxProcess sandbox;
    private final RandomFaults randomFaults;
    private final Nodes nodes;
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
            Map<String, Long> stories,
            Map<String, Long> faults,
            List<String> failures,
            long seconds) {}

    private Soak(SandboxProcess sandbox, RandomFaults randomFaults, Nodes nodes, Random random) {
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
                Nodes nodes = new Nodes();
                WebhookReceiver receiver = new WebhookReceiver(() -> randomFaults.injects("refused webhooks", 2));
                SandboxProcess sandbox = new SandboxProcess(
                        temp.folder(), proxy.template(temp.folder()), parameters(nodes, receiver), info -> {
                            proxy.forwardTo(info.dynamoUrl());
                            nodes.forwardTo(info);
                        })) {
            Soak soak = new Soak(sandbox, randomFaults, nodes, new Random(seed));
            List<Sale> sales;
            FinalChecks checks;
            try {
                sales = soak.playAll(orders, progress);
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
                    sales.stream().collect(groupingBy(sale -> sale.script.story().label, TreeMap::new, counting())),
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
                .mapToObj(number -> new Sale(Script.draw(number, random), sandbox))
                .toList();
        for (Coin coin : Coin.values()) {
            DevChain chain = coin.chain(sandbox.client());
            chain.mint(coin.token, chain.account(1), BigInteger.TEN.pow(30));
        }
        for (int from = 0; from < orders; from += WAVE) {
            play(sales.subList(from, Math.min(orders, from + WAVE)), killsInWaveFrom(from));
            progress.accept(Math.min(orders, from + WAVE) + " of " + orders + " orders are paid out");
        }
        randomFaults.stop();
        nodes.all().forEach(FaultyNode::heal);
        return sales;
    }

    private static Map<String, String> parameters(Nodes nodes, WebhookReceiver receiver) {
        Map<String, String> parameters = new HashMap<>(receiver.parameters());
        parameters.put("RpcUrls", nodes.rpcUrls());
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
        sendFirstPayments(wave);
        reachFinality();
        during(kills.contains(Phase.CREDITING), () -> run("poller"));
        until(wave, Sale::hasBookedFirstPayment, "credited");

        wave.stream().filter(sale -> sale.script.story() == Story.RECALLED).forEach(Sale::disputeARelease);
        // The service first sees the top-ups after their deadline, together with the payments that missed it.
        wave.forEach(sale -> sale.pay(sale.script.sentJustInTime()));
        sandbox.client().advanceClock(PAST_THE_DEADLINE);
        wave.forEach(sale -> sale.pay(sale.script.sentLate()));
        catchUp();
        until(wave, Sale::isReadyToDecide, "funded or expired");

        during(kills.contains(Phase.INSTRUCTING), () -> Threads.forEach(wave, CALLERS, Sale::decide));
        List<Payout> payouts =
                wave.stream().flatMap(sale -> sale.payouts().stream()).toList();
        wave.forEach(Sale::signRecalledRelease);
        signPayouts(payouts);
        reachFinality();
        during(kills.contains(Phase.SETTLING), () -> Threads.forEach(List.of("poller", "reconciler"), 2, this::run));
        until(payouts, Payout::isSettled, "paid out");
    }

    private void sendFirstPayments(List<Sale> wave) {
        boolean reorganised = false;
        for (Sale sale : wave) {
            sale.pay(sale.script.sentAtOnce());
            if (sale.canRepeatFirstPayment() && (!reorganised || random.nextInt(25) == 0))
                reorganised |= reorganise(sale.chain(), "reorgs of payments", sale::repeatFirstPayment);
        }
    }

    private void signPayouts(List<Payout> payouts) {
        boolean reorganised = false;
        for (Payout payout : payouts) {
            if (payout.namesNonces()) payout.ask();
            if (!payout.needsSigning()) continue;
            payout.sign();
            if (!reorganised || random.nextInt(25) == 0)
                reorganised |= reorganise(payout.chain(), "reorgs of payouts", payout::signLastAgain);
            if (!payout.namesNonces() && randomFaults.injects("payouts signed twice", 200)) payout.sign();
        }
    }

    /** The service has seen the transfer when it disappears, and then sees it mined again elsewhere. */
    private boolean reorganise(DevChain chain, String fault, Runnable sendAgain) {
        JsonNode head = chain.rpc("eth_blockNumber");
        run("poller");
        // SHKeeper has sent a payout of its own on top, which nobody would send again.
        if (!chain.rpc("eth_blockNumber").equals(head)) return false;
        chain.reorg(1);
        run("poller");
        sendAgain.run();
        randomFaults.count(fault);
        return true;
    }

    /** Only calls to the API are interrupted: a wallet that lost its node could not tell whether it had paid. */
    private void during(boolean kill, Runnable work) {
        nodes.of(random.nextBoolean() ? Coin.BSC_USDT : Coin.ETHEREUM_USDC).forEach(randomFaults::trouble);
        CompletableFuture<Void> working = CompletableFuture.runAsync(work, task -> new Thread(task).start());
        if (kill) {
            Threads.pause(Duration.ofMillis(100 + random.nextInt(500)));
            sandbox.killAndRestart();
            randomFaults.count("kills");
        }
        working.join();
    }

    private <T> void until(List<T> all, Predicate<T> done, String what) {
        List<T> waiting = new ArrayList<>(all);
        waiting.removeIf(done);
        for (int round = 0; !waiting.isEmpty(); round++) {
            if (round == MAX_ROUNDS) throw new SandboxException(waiting + " were never " + what);
            if (round > 0) sandbox.client().advanceClock(Duration.ofMinutes(1));
            catchUp();
            waiting.removeIf(done);
        }
    }

    private void catchUp() {
        reachFinality();
        run("poller");
        run("reconciler");
    }

    private void reachFinality() {
        for (Coin coin : Coin.values()) coin.chain(sandbox.client()).reachFinality();
    }

    private void run(String function) {
        randomFaults.trouble(nodes.all().get(random.nextInt(nodes.all().size())));
        Callers.insist(() -> sandbox.client().root().post("/sandbox/run/" + function));
    }
}
