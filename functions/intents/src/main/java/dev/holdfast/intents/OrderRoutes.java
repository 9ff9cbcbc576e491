package dev.holdfast.intents;

import dev.holdfast.adapters.Wiring;
import dev.holdfast.adapters.http.Request;
import dev.holdfast.adapters.http.Response;
import dev.holdfast.adapters.http.Routes;
import dev.holdfast.adapters.json.Fields;
import dev.holdfast.adapters.json.OrderJson;
import dev.holdfast.core.domain.order.Offer;
import dev.holdfast.core.domain.order.Order;
import java.util.List;

/** The marketplace registers orders. */
record OrderRoutes(Wiring wiring) {
    private static final int MAX_OFFERS = 100;

    static void add(Wiring wiring, Routes routes) {
        routes.staff("PUT /orders/{purchaseRequestId}", new OrderRoutes(wiring)::register);
    }

    private Response register(Request request) {
        Fields body = request.body();
        String buyerId = body.id("buyerId");
        List<Offer> offers = body.objects("offers", MAX_OFFERS).stream()
                .map(offer -> new Offer(
                        offer.id("sellerOfferId"),
                        offer.id("sellerId"),
                        offer.amount("amount"),
                        offer.currency("currency")))
                .toList();
        Order order = wiring.holdfast()
                .intents()
                .register(request.command(), request.path().id("purchaseRequestId"), buyerId, offers);
        return Response.data(OrderJson.of(order, request.actor()));
    }
}
