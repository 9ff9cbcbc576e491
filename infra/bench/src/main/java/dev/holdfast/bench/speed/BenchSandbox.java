package dev.holdfast.bench.speed;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.Sandbox;
import dev.holdfast.sandbox.SandboxOptions;
import dev.holdfast.sandbox.client.SandboxClient;
import dev.holdfast.sandbox.runtime.FunctionSpec;
import dev.holdfast.servers.DevChain;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A sandbox for one benchmark. */
final class BenchSandbox implements AutoCloseable {
    final SandboxClient client;
    final Sandbox sandbox;

    BenchSandbox(SandboxOptions options) {
        sandbox = Sandbox.start(options);
        client = new SandboxClient(sandbox.info());
    }

    Map<String, FunctionSpec> functions() {
        return FunctionSpec.ofSandbox(requireNonNull(sandbox.infoFile().getParent()));
    }

    FunctionSpec function(String logicalId) {
        return requireNonNull(functions().get(logicalId));
    }

    /** Registers an order for 100 USD with two offers. */
    void register(String order) {
        List<Map<String, String>> offers = Stream.of("winner", "loser")
                .map(seller -> Map.of(
                        "sellerOfferId", seller, "sellerId", seller + "-" + order, "amount", "100", "currency", "USD"))
                .toList();
        client.as("marketplace", "service")
                .put("/orders/" + order, Map.of("buyerId", "buyer-" + order, "offers", offers))
                .expect(200);
    }

    JsonNode intent(String order) {
        return client.as("buyer-" + order, "user")
                .post("/intents", Map.of("purchaseRequestId", order, "sellerOfferId", "winner"))
                .data();
    }

    void pay(JsonNode intent) {
        DevChain bsc = client.chain("bsc");
        BigInteger amount = BigInteger.TEN.pow(20);
        bsc.mint("USDT", bsc.account(1), amount);
        bsc.transfer("USDT", bsc.account(1), intent.path("walletAddress").asText(), amount);
    }

    @Override
    public void close() {
        sandbox.close();
    }
}
