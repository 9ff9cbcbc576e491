package dev.holdfast.records;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.api.http.Request;
import dev.holdfast.api.http.Response;
import dev.holdfast.api.http.Routes;
import dev.holdfast.api.json.Json;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.evm.Addresses;
import dev.holdfast.runtime.Wiring;

/** What a wallet widget needs in order to pay the escrow wallet directly. */
record WidgetRoutes(Wiring wiring) {
    static void add(Wiring wiring, Routes routes) {
        WidgetRoutes widget = new WidgetRoutes(wiring);
        routes.open("POST /configuration", widget::configuration);
        routes.open(
                "GET /shkeeper/config",
                request -> widget.configuration(request).with("access-control-allow-origin", "*"));
    }

    private Response configuration(Request request) {
        wiring.holdfast().custodyMoves().requireNoChainUsesALostWallet();
        ObjectNode body = Json.object()
                .set(
                        "accept",
                        Json.array(wiring.holdfast().chains().all().stream()
                                .map(Chain::network)
                                .flatMap(network -> network.offeredTokens().stream()
                                        .map(token -> Json.object()
                                                .put("blockchain", network.name())
                                                .put("token", Addresses.checksummed(token.address()))
                                                .put("symbol", token.asset().token())
                                                .put("receiver", Addresses.checksummed(network.escrowWallet()))))));
        body.putObject("redirect")
                .put(
                        "success",
                        wiring.environment().optional("SHOP_SUCCESS_URL").orElse(null))
                .put("cancel", wiring.environment().optional("SHOP_CANCEL_URL").orElse(null));
        return Response.json(200, body.put("webhook", request.apiUrl() + "/callback"));
    }
}
