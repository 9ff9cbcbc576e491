package dev.holdfast.bench.soak;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.holdfast.faults.FaultyNode;
import dev.holdfast.sandbox.SandboxInfo;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Two proxies in front of each chain. They keep their ports while the sandbox restarts behind them. */
final class Nodes implements AutoCloseable {
    private final Map<String, List<FaultyNode>> byNetwork = new TreeMap<>();

    Nodes() {
        for (Coin coin : Coin.values()) byNetwork.put(coin.network, List.of(FaultyNode.start(), FaultyNode.start()));
    }

    String rpcUrls() {
        return byNetwork.entrySet().stream()
                .map(chain -> chain.getValue().stream()
                        .map(node -> node.url().toString())
                        .collect(joining(",", chain.getKey() + "=", "")))
                .collect(joining(";"));
    }

    void forwardTo(SandboxInfo sandbox) {
        byNetwork.forEach((network, nodes) -> {
            URI upstream =
                    URI.create(requireNonNull(sandbox.chains().get(network)).rpcUrl());
            nodes.forEach(node -> node.setUpstream(upstream));
        });
    }

    List<FaultyNode> of(Coin coin) {
        return requireNonNull(byNetwork.get(coin.network));
    }

    List<FaultyNode> all() {
        return byNetwork.values().stream().flatMap(List::stream).toList();
    }

    @Override
    public void close() {
        all().forEach(FaultyNode::close);
    }
}
