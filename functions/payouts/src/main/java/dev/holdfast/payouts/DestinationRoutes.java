package dev.holdfast.payouts;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.api.http.Request;
import dev.holdfast.api.http.Response;
import dev.holdfast.api.http.Routes;
import dev.holdfast.api.json.Fields;
import dev.holdfast.api.json.Json;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.order.Access;
import dev.holdfast.core.domain.seller.Seller;
import dev.holdfast.core.domain.seller.SellerFact.DestinationSet;
import dev.holdfast.core.usecase.address.Destinations;
import dev.holdfast.evm.Addresses;
import dev.holdfast.runtime.Wiring;
import java.time.Instant;
import java.util.Locale;
import java.util.stream.Stream;

/** Where sellers are paid. */
record DestinationRoutes(Wiring wiring) {
    static void add(Wiring wiring, Routes routes) {
        DestinationRoutes destinations = new DestinationRoutes(wiring);
        routes.users("POST /destinations/challenge", destinations::challenge);
        routes.users("POST /destinations", destinations::set);
        routes.users("GET /destinations", destinations::list);
    }

    private Response challenge(Request request) {
        Fields body = request.body();
        return Response.data(Json.object()
                .put(
                        "message",
                        wiring.holdfast()
                                .destinations()
                                .challenge(request.actor(), body.text("network"), body.address("address"))));
    }

    private Response set(Request request) {
        Fields body = request.body();
        String sellerId = sellerId(body, request.actor());
        String network = body.text("network").toLowerCase(Locale.ROOT);
        Address address = body.recipient("address");
        Destinations destinations = wiring.holdfast().destinations();
        boolean attests = body.optionalId("sellerId").isPresent()
                && request.actor().isAdmin()
                && (!request.actor().isUser(sellerId)
                        || body.optionalSignature("signature").isEmpty());
        Seller seller = attests
                ? destinations.attest(request.command(), sellerId, network, address, body.text("reason"))
                : destinations.prove(request.command(), network, address, body.signature("signature"));
        return Response.data(destination(seller, seller.latest(network).orElseThrow()));
    }

    private Response list(Request request) {
        Seller seller = wiring.holdfast().destinations().read(sellerId(request.query(), request.actor()));
        Instant now = wiring.clock().instant();
        return Response.data(Json.array(seller.networks().stream()
                .flatMap(network -> Stream.concat(seller.active(network, now).stream(), seller.latest(network).stream())
                        .distinct())
                .map(set -> destination(seller, set))));
    }

    private static String sellerId(Fields fields, Actor actor) {
        String sellerId = fields.optionalId("sellerId").orElse(actor.id());
        Access.require(actor.isUser(sellerId) || actor.isAdmin(), "the seller or an admin");
        return sellerId;
    }

    private ObjectNode destination(Seller seller, DestinationSet set) {
        return Json.object()
                .put("sellerId", seller.id())
                .put("network", set.network())
                .put("address", Addresses.checksummed(set.address()))
                .put("method", set.signature() == null ? "attestation" : "signature")
                .put("effectiveAt", Json.time(set.effectiveAt()))
                .put("status", set.effectiveAt().isAfter(wiring.clock().instant()) ? "pending" : "active");
    }
}
