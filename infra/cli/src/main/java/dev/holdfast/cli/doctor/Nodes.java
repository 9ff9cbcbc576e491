package dev.holdfast.cli.doctor;

import dev.holdfast.adapters.config.Environment;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.chain.Chains;
import dev.holdfast.evm.EvmChains;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The RpcUrls setting, whole or node by node. The service fails over, and so would hide a broken node. */
record Nodes(Environment settings, String rpcUrls) {
    private static final Pattern NAME_OR_URL =
            Pattern.compile("(?i)([a-z][a-z0-9_-]*)[\\s\\h]*=|(https?://[^\\s\\h;,\"']+)");

    /** A node is named by its position, because its URL may hold a key. */
    record Node(String name, URI url, Chain chain) {}

    Chains together() {
        return open(rpcUrls);
    }

    List<Node> of(String network) {
        List<Node> nodes = new ArrayList<>();
        String current = "";
        for (Matcher part = NAME_OR_URL.matcher(rpcUrls); part.find(); ) {
            if (part.group(1) != null) {
                current = part.group(1);
            } else if (current.equalsIgnoreCase(network)) {
                Chain alone = open(network + "=" + part.group()).find(network).orElseThrow();
                nodes.add(new Node(network + " node " + (nodes.size() + 1), URI.create(part.group()), alone));
            }
        }
        return nodes;
    }

    private Chains open(String urls) {
        return EvmChains.open(
                urls, settings.optional("CHAIN_DEFINITIONS").orElse(""), settings.address("ESCROW_WALLET"));
    }
}
