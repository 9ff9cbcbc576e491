package dev.holdfast.records;

import dev.holdfast.api.http.Request;
import dev.holdfast.api.http.Response;
import dev.holdfast.api.http.Routes;
import dev.holdfast.api.json.FundsJson;
import dev.holdfast.api.json.Json;
import dev.holdfast.api.json.OrderJson;
import dev.holdfast.api.json.PaymentJson;
import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.order.Access;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.runtime.Wiring;
import java.util.stream.Stream;

/** One order or one payment, straight from its journal. */
record PaymentRoutes(Wiring wiring) {
    static void add(Wiring wiring, Routes routes) {
        PaymentRoutes records = new PaymentRoutes(wiring);
        routes.signedIn("GET /orders/{purchaseRequestId}", records::order);
        routes.signedIn("GET /{id}", records::paymentOrPayout);
        routes.signedIn("GET /{id}/funds", request -> Response.data(FundsJson.funds(records.payment(request))));
        // Not for payment links, which get forwarded: it names admins and their reasons.
        routes.users("GET /{id}/ledger", request -> Response.data(FundsJson.ledger(records.payment(request))));
        routes.open("GET /decentralized/status/{id}", records::publicStatus);
    }

    private Response order(Request request) {
        Actor viewer = request.actor();
        String purchaseRequestId = request.path().id("purchaseRequestId");
        return Stream.of(OrderId.registered(purchaseRequestId), new OrderId(purchaseRequestId, viewer.id()))
                .map(wiring.orders()::read)
                .filter(order -> Access.maySee(viewer, order))
                .findFirst()
                .map(order -> Response.data(OrderJson.of(order, viewer)))
                .orElseThrow(() -> Refusal.notFound("order"));
    }

    private Response paymentOrPayout(Request request) {
        String id = request.id();
        Actor viewer = request.actor();
        return wiring.orders()
                .containing(id)
                .flatMap(order -> order.findPayment(id)
                        .filter(payment -> Access.maySee(viewer, payment))
                        .map(payment -> PaymentJson.of(payment, viewer))
                        .or(() -> order.findInstruction(id)
                                .filter(instruction -> Access.maySee(viewer, instruction))
                                .map(instruction -> PaymentJson.of(instruction, viewer))))
                .map(Response::data)
                .orElseThrow(() -> Refusal.notFound("payment"));
    }

    private Response publicStatus(Request request) {
        String id = request.id();
        Payment payment = wiring.orders()
                .containing(id)
                .flatMap(order -> order.findPayment(id))
                .orElseThrow(() -> Refusal.notFound("payment"));
        return Response.data(Json.object()
                .put("status", Json.name(payment.state().status()))
                .put("confirmations", PaymentJson.confirmations(payment)));
    }

    private Payment payment(Request request) {
        return wiring.orders().payment(request.actor(), request.id());
    }
}
