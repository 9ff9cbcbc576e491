package dev.holdfast.evm;

import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.port.chain.ChainUnavailable;
import dev.holdfast.evm.NodeFault.Kind;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A chain's nodes. A question goes to the one that last worked, then to the others, then round again after a pause. */
final class Nodes {
    private static final int ROUNDS = 4;
    private static final Duration FIRST_PAUSE = Duration.ofMillis(250);
    private static final Set<Kind> LASTING = EnumSet.of(Kind.WRONG_CHAIN, Kind.REVERTED, Kind.PRUNED);

    private final Network network;
    private final List<Node> nodes;
    private final Pacing pacing;
    private final AtomicInteger preferred = new AtomicInteger();

    Nodes(ChainDefinition definition, List<URI> urls, Pacing pacing) {
        this.network = definition.network();
        this.nodes =
                urls.stream().distinct().map(url -> new Node(url, definition)).toList();
        this.pacing = pacing;
    }

    <T> T ask(Function<Session, T> question) {
        return askUntil(question, answer -> true).get(0);
    }

    /** For what one node may not know yet. Empty if at least one answered, and none that answered knew. */
    <T> Optional<T> search(Function<Session, Optional<T>> question) {
        return askUntil(question, Optional::isPresent).stream()
                .flatMap(Optional::stream)
                .findFirst();
    }

    /** The first answer that {@code settles} the question, alone; failing that, every answer given, and at least one. */
    <T> List<T> askUntil(Function<Session, T> question, Predicate<T> settles) {
        var deadline = new Deadline(pacing);
        var faults = new TreeMap<Integer, NodeFault>();
        var answers = new ArrayList<T>();
        try {
            for (int round = 0; round < ROUNDS; round++) {
                List<Integer> worthAsking = inOrderOfPreference(faults);
                if (worthAsking.isEmpty()) break;
                waitForTurn(round, worthAsking, deadline);
                for (int index : worthAsking) {
                    try {
                        T answer = question.apply(open(nodes.get(index), deadline));
                        if (settles.test(answer)) {
                            preferred.set(index);
                            return List.of(answer);
                        }
                        answers.add(answer);
                    } catch (NodeFault fault) {
                        faults.put(index, fault);
                        demote(index, fault, deadline.now());
                    }
                }
                if (!answers.isEmpty()) return answers;
            }
        } catch (Deadline.Reached reached) {
            if (!answers.isEmpty() && !Thread.currentThread().isInterrupted()) return answers;
            throw unavailable(Stream.concat(Stream.of(String.valueOf(reached.getMessage())), describe(faults)));
        }
        throw unavailable(describe(faults));
    }

    private List<Integer> inOrderOfPreference(Map<Integer, NodeFault> faults) {
        int first = preferred.get();
        return IntStream.range(0, nodes.size())
                .mapToObj(offset -> (first + offset) % nodes.size())
                .filter(index -> !faults.containsKey(index)
                        || !LASTING.contains(faults.get(index).kind()))
                .toList();
    }

    /** Backs off between rounds, and for as long as every node has asked to be left alone. */
    private void waitForTurn(int round, List<Integer> indexes, Deadline deadline) {
        if (round > 0) deadline.pause(FIRST_PAUSE.multipliedBy(1L << (round - 1)));
        Instant firstAwake = Collections.min(
                indexes.stream().map(index -> nodes.get(index).restsUntil).toList());
        Instant now = deadline.now();
        if (firstAwake.isAfter(now))
            deadline.pause(Duration.between(now, firstAwake).plusMillis(1));
    }

    private Session open(Node node, Deadline deadline) {
        if (node.restsUntil.isAfter(deadline.now())) throw new NodeFault(Kind.RATE_LIMITED, "Retry-After");
        var session = new Session(node, deadline);
        if (!node.verified) {
            verify(session);
            node.verified = true;
        }
        return session;
    }

    /** Wrong decimals would misprice every payment by a factor of a million or more. */
    private void verify(Session session) {
        Call<Long> chainId = Eth.chainId();
        List<Call<Integer>> decimals =
                Tokens.addresses(network).stream().map(Eth::decimals).toList();
        Session.Answers answers = session.ask(chainId, decimals);
        long served = answers.to(chainId);
        if (served != network.chainId())
            throw new NodeFault(Kind.WRONG_CHAIN, "chain id " + served + ", not " + network.chainId());
        for (int i = 0; i < decimals.size(); i++) {
            Asset asset = network.tokens().get(i).asset();
            int actual = answers.to(decimals.get(i));
            if (actual != asset.decimals())
                throw new NodeFault(
                        Kind.WRONG_CHAIN, asset.token() + " has " + actual + " decimals, not " + asset.decimals());
        }
    }

    private void demote(int index, NodeFault fault, Instant now) {
        Node node = nodes.get(index);
        preferred.compareAndSet(index, (index + 1) % nodes.size());
        if (!fault.retryAfter().isZero()) node.restsUntil = now.plus(fault.retryAfter());
        // After an outage the URL may lead somewhere else. A rate limit is no outage, and more calls would prolong it.
        if (fault.kind() != Kind.RATE_LIMITED) node.verified = false;
    }

    private static Stream<String> describe(Map<Integer, NodeFault> faults) {
        return faults.entrySet().stream()
                .map(fault ->
                        "node " + (fault.getKey() + 1) + " " + fault.getValue().getMessage());
    }

    private ChainUnavailable unavailable(Stream<String> reasons) {
        return new ChainUnavailable(network.name(), reasons.collect(Collectors.joining("; ")));
    }
}
