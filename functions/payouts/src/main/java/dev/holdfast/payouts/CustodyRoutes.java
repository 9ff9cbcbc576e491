package dev.holdfast.payouts;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.api.http.Request;
import dev.holdfast.api.http.Response;
import dev.holdfast.api.http.Routes;
import dev.holdfast.api.json.Fields;
import dev.holdfast.api.json.Json;
import dev.holdfast.core.domain.registry.CustodyMove;
import dev.holdfast.evm.Addresses;
import dev.holdfast.runtime.Wiring;
import java.util.Optional;

/** Records that an escrow wallet is lost. */
record CustodyRoutes(Wiring wiring) {
    static void add(Wiring wiring, Routes routes) {
        routes.admin("POST /custody/moves", new CustodyRoutes(wiring)::move);
    }

    private Response move(Request request) {
        Fields body = request.body();
        CustodyMove move =
                wiring.holdfast().custodyMoves().record(request.command(), body.address("wallet"), body.text("reason"));
        Optional<CustodyMove.Vote> agreed = Optional.ofNullable(move.agreed());
        ObjectNode json = Json.object()
                .put("wallet", Addresses.checksummed(move.lost()))
                .put("reason", move.reason())
                .put("askedBy", move.asked().admin())
                .put("agreedBy", agreed.map(CustodyMove.Vote::admin).orElse(null))
                .put("movedAt", Json.time(agreed.map(CustodyMove.Vote::at)));
        json.set(
                "successors",
                Json.array(move.successors().entrySet().stream()
                        .map(successor -> Json.object()
                                .put("network", successor.getKey())
                                .put(
                                        "escrowWallet",
                                        Addresses.checksummed(
                                                successor.getValue().address())))));
        return Response.data(json).acceptedIf(!move.isAgreed());
    }
}
