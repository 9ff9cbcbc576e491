package dev.holdfast.sandbox.providers;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.servers.Abi;
import dev.holdfast.servers.DevChain;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Follows one event on one chain from its first confirmation. A log can come again, so readers drop repeats. */
public final class LogWatch {
    private static final long DEEPEST_REORG = 64;

    private final DevChain chain;
    private final List<String> contracts;
    private final String topic;
    private long lastBlock;
    private String lastHash = "";

    public LogWatch(DevChain chain, List<String> contracts, String event) {
        this.chain = chain;
        this.contracts = contracts;
        this.topic = Abi.topic(event);
    }

    public synchronized void read(Consumer<JsonNode> reader) {
        JsonNode head = chain.rpc("eth_getBlockByNumber", "latest", false);
        if (head.path("hash").asText().equals(lastHash)) return;
        String from = "0x" + Long.toHexString(Math.max(0, lastBlock - DEEPEST_REORG));
        var filter = Map.of("address", contracts, "topics", List.of(topic), "fromBlock", from, "toBlock", "latest");
        chain.rpc("eth_getLogs", filter).forEach(reader);
        lastBlock = Long.decode(head.path("number").asText());
        lastHash = head.path("hash").asText();
    }
}
