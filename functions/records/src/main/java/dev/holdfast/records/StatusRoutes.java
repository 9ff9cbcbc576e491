package dev.holdfast.records;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.api.http.Request;
import dev.holdfast.api.http.Response;
import dev.holdfast.api.http.Routes;
import dev.holdfast.api.json.Json;
import dev.holdfast.api.json.SolvencyJson;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Cursor;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.chain.Tip;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.chain.ChainUnavailable;
import dev.holdfast.core.port.chain.Chains;
import dev.holdfast.evm.Addresses;
import dev.holdfast.runtime.Wiring;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** The state of the service. */
record StatusRoutes(Wiring wiring) {
    static void add(Wiring wiring, Routes routes) {
        StatusRoutes status = new StatusRoutes(wiring);
        routes.open("GET /health", request -> health());
        routes.open("GET /decentralized/receiver", status::receiver);
        routes.admin("GET /shkeeper/wallet-monitor/status", request -> status.poller());
        routes.admin(
                "GET /solvency",
                request -> Response.data(
                        SolvencyJson.of(wiring.storage().keys().audits().last())));
    }

    /** Touches nothing else, so it says only that the API is reachable. */
    private static Response health() {
        ObjectNode body = Response.success().put("message", "Holdfast is running");
        body.putObject("endpoints")
                .put("orders", Routes.BASE + "/orders/{purchaseRequestId}")
                .put("intents", Routes.BASE + "/intents")
                .put("payments", Routes.BASE + "/{id}")
                .put("instructions", Routes.BASE + "/instructions");
        return Response.json(200, body);
    }

    private Response receiver(Request request) {
        wiring.holdfast().custodyMoves().requireNoChainUsesALostWallet();
        Chains chains = wiring.holdfast().chains();
        Address wallet = request.query()
                .optionalText("network")
                .map(name -> chains.named(name).network().escrowWallet())
                .orElseGet(() -> wiring.environment().address("ESCROW_WALLET"));
        ObjectNode data = Json.object()
                .put("address", Addresses.checksummed(wallet))
                .put("receiver", Addresses.checksummed(wallet));
        return Response.data(data.set(
                "networks",
                Json.array(chains.all().stream()
                        .map(Chain::network)
                        .filter(network -> !network.offeredTokens().isEmpty())
                        .map(network -> Json.object()
                                .put("network", network.name())
                                .put("chainId", network.chainId())
                                .put("address", Addresses.checksummed(network.escrowWallet()))))));
    }

    /** The chains are asked side by side, so that several broken ones still fit into one request. */
    private Response poller() {
        List<CompletableFuture<ObjectNode>> asked = wiring.holdfast().chains().all().stream()
                .map(chain -> CompletableFuture.supplyAsync(() -> chainStatus(chain), work -> new Thread(work).start()))
                .toList();
        List<ObjectNode> chains = asked.stream().map(CompletableFuture::join).toList();
        return Response.data(Json.object()
                .put(
                        "isMonitoring",
                        !chains.isEmpty()
                                && chains.stream()
                                        .allMatch(chain ->
                                                chain.path("isMonitoring").asBoolean()))
                .set("chains", Json.array(chains.stream())));
    }

    private ObjectNode chainStatus(Chain chain) {
        Network network = chain.network();
        Optional<Cursor> cursor = wiring.storage().keys().cursors().find(network.name());
        ObjectNode json = Json.object()
                .put("network", network.name())
                .put("chainId", network.chainId())
                .put("isMonitoring", false)
                .put("cursorBlock", cursor.map(Cursor::block).orElse(null))
                .put("cursorTime", Json.time(cursor.map(Cursor::blockTime)));
        try {
            Tip tip = chain.tip();
            Optional<Duration> lag = cursor.map(at -> at.lagBehind(tip, network));
            return json.put(
                            "isMonitoring",
                            lag.filter(behind -> behind.compareTo(
                                                    wiring.policy().payIn().maxPollerLag())
                                            <= 0)
                                    .isPresent())
                    .put("headBlock", tip.head().number())
                    .put("finalizedBlock", tip.finalized().number())
                    .put(
                            "lagBlocks",
                            cursor.map(at -> Math.max(0, tip.finalized().number() - at.block()))
                                    .orElse(null))
                    .put("lagSeconds", lag.map(Duration::toSeconds).orElse(null));
        } catch (ChainUnavailable unavailable) {
            return json.put("error", unavailable.getMessage());
        }
    }
}
