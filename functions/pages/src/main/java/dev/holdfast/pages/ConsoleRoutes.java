package dev.holdfast.pages;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.adapters.Wiring;
import dev.holdfast.adapters.http.Request;
import dev.holdfast.adapters.http.Response;
import dev.holdfast.adapters.http.Routes;
import dev.holdfast.adapters.json.FundsJson;
import dev.holdfast.adapters.json.Json;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.evm.Addresses;

/** What a console must know before it can show anything: who is signed in, and the chains. */
record ConsoleRoutes(Wiring wiring) {
    static void add(Wiring wiring, Routes routes) {
        routes.admin("GET /console", new ConsoleRoutes(wiring)::settings);
    }

    private Response settings(Request request) {
        return Response.data(Json.object()
                .put("adminId", request.actor().id())
                .put("now", Json.time(wiring.clock().instant()))
                .put("socketUrl", wiring.environment().required("WEBSOCKET_URL"))
                .set(
                        "networks",
                        Json.array(wiring.holdfast().chains().all().stream()
                                .map(Chain::network)
                                .map(ConsoleRoutes::network))));
    }

    private static ObjectNode network(Network network) {
        return Json.object()
                .put("network", network.name())
                .put("chainId", network.chainId())
                .put("explorerTxUrl", network.explorerTxUrl())
                .set(
                        "tokens",
                        Json.array(network.tokens().stream()
                                .map(token -> FundsJson.asset(token.asset())
                                        .put("address", Addresses.checksummed(token.address())))));
    }
}
