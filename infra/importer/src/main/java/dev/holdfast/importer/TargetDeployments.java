package dev.holdfast.importer;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.adapters.json.Json;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.order.FeeTerms;
import dev.holdfast.evm.EvmChains;
import dev.holdfast.importer.rules.TargetDeployment;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Finds out which chains a deployment reads. No node is asked, so the operator needs no RPC URL. */
public final class TargetDeployments {
    private static final List<String> BUILT_IN =
            List.of("ethereum", "bsc", "polygon", "arbitrum", "optimism", "base", "avalanche", "gnosis");
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    /** A chain's definition comes only with a node. This one is never called. */
    private static final String NO_NODE = "=http://localhost";

    private TargetDeployments() {}

    /** For a dry run without a deployment: every built-in chain, and no escrow wallet. */
    public static TargetDeployment assumed(FeeTerms fee) {
        return new TargetDeployment(
                BUILT_IN.stream().map(name -> network(name, "", Address.ZERO)).toList(), fee);
    }

    /** The enabled chains and their escrow wallets, as the deployment's own API names them. */
    public static TargetDeployment of(String apiUrl, String chainDefinitions, FeeTerms fee)
            throws IOException, InterruptedException {
        URI config = URI.create(apiUrl + "/api/payment/shkeeper/config");
        HttpResponse<byte[]> answer = HttpClient.newHttpClient()
                .send(
                        HttpRequest.newBuilder(config).timeout(PATIENCE).build(),
                        HttpResponse.BodyHandlers.ofByteArray());
        if (answer.statusCode() != 200) throw new IOException(config + " answered " + answer.statusCode());
        Map<String, Network> networks = new LinkedHashMap<>();
        for (JsonNode accepted : Json.parse(answer.body()).path("accept")) {
            networks.computeIfAbsent(
                    accepted.path("blockchain").asText(),
                    name -> network(
                            name,
                            chainDefinitions,
                            new Address(accepted.path("receiver").asText())));
        }
        return new TargetDeployment(List.copyOf(networks.values()), fee);
    }

    private static Network network(String name, String chainDefinitions, Address escrowWallet) {
        return EvmChains.open(name + NO_NODE, chainDefinitions, escrowWallet)
                .named(name)
                .network();
    }
}
