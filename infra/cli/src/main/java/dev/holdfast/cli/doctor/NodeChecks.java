package dev.holdfast.cli.doctor;

import dev.holdfast.cli.doctor.Nodes.Node;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.chain.Tip;
import dev.holdfast.core.port.chain.ChainUnavailable;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Puts to each node of a chain the questions that the poller and the auditor ask. */
record NodeChecks(Report report) {
    private static final int PROBED_BLOCKS = 2_000;
    private static final int MOST_CALLS_PER_MINUTE = 20;
    private static final Duration MOST_BEHIND = Duration.ofMinutes(2);
    private static final String FINALIZED = """
            {"jsonrpc":"2.0","id":1,"method":"eth_getBlockByNumber","params":["finalized",false]}""";

    /** Whether any node serves the chain. */
    boolean run(List<Node> nodes) {
        Map<Node, Tip> tips = new LinkedHashMap<>();
        for (Node node : nodes) {
            try {
                // The first call to a node checks its chain id and every token's decimals.
                tips.put(node, node.chain().tip());
            } catch (ChainUnavailable unusable) {
                report.find(
                        node.name(),
                        unusable.getMessage(),
                        "Correct or replace it in RpcUrls. If it is the right node, correct ChainDefinitions.");
            }
        }
        Instant newest = tips.values().stream()
                .map(tip -> tip.head().time())
                .max(Comparator.naturalOrder())
                .orElse(Instant.EPOCH);
        tips.forEach((node, tip) -> {
            report.pass(node.name(), "Chain id and token decimals match");
            if (tip.head().time().plus(MOST_BEHIND).isBefore(newest)) {
                report.find(node.name(), "It is behind the other nodes", "Let it catch up, or replace it in RpcUrls.");
            }
            finalizedTag(node);
            logs(node, tip);
            finalState(node, tip);
        });
        return !tips.isEmpty();
    }

    private void finalizedTag(Node node) {
        if (Web.post(node.url(), FINALIZED).path("result").hasNonNull("number")) {
            report.pass(node.name(), "It serves the finalized tag");
        } else {
            report.find(
                    node.name(),
                    "It does not serve the finalized tag, so a depth of %d blocks stands in for finality"
                            .formatted(node.chain().network().fallbackDepth()),
                    "Replace it in RpcUrls with a node that does.");
        }
    }

    private void logs(Node node, Tip tip) {
        Network network = node.chain().network();
        long to = tip.finalized().number();
        long from = Math.max(0, to - PROBED_BLOCKS + 1);
        try {
            long through = node.chain()
                    .incoming(Set.of(network.escrowWallet()), from, to)
                    .through();
            long range = through - from + 1;
            String served = "eth_getLogs served %d of %d blocks in one call".formatted(range, to - from + 1);
            Duration covered = network.blockTime().multipliedBy(range * MOST_CALLS_PER_MINUTE);
            if (through == to || covered.compareTo(Duration.ofMinutes(1)) >= 0) {
                report.pass(node.name(), served);
            } else {
                report.find(
                        node.name(),
                        served + ", so keeping up takes over " + MOST_CALLS_PER_MINUTE + " calls a minute",
                        "Use a plan or a node with a wider range, or raise maxBlockRange in ChainDefinitions.");
            }
        } catch (ChainUnavailable refused) {
            report.find(
                    node.name(),
                    "eth_getLogs fails. " + refused.getMessage(),
                    "Replace it in RpcUrls with a node that serves logs. Many public ones do not.");
        }
    }

    private void finalState(Node node, Tip tip) {
        Network network = node.chain().network();
        try {
            var unused = node.chain()
                    .balanceOf(
                            network.tokens().get(0).asset(),
                            network.escrowWallet(),
                            tip.finalized().number());
        } catch (ChainUnavailable pruned) {
            report.find(
                    node.name(),
                    "It gives no balance at the finalized block. " + pruned.getMessage(),
                    "Replace it in RpcUrls with a node that keeps more state, such as an archive node.");
        }
    }
}
