package dev.holdfast.intents;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.api.http.Request;
import dev.holdfast.api.http.Response;
import dev.holdfast.api.http.Routes;
import dev.holdfast.api.json.Fields;
import dev.holdfast.api.json.Json;
import dev.holdfast.api.json.PaymentJson;
import dev.holdfast.core.Holdfast;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.order.Access;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.domain.payin.DirectPayments;
import dev.holdfast.core.domain.payin.IntentRequest;
import dev.holdfast.core.usecase.payin.Hints;
import dev.holdfast.runtime.Wiring;
import java.util.List;
import java.util.Optional;

/** Payments straight from the buyer's wallet to the escrow wallet. */
record DirectRoutes(Wiring wiring) {
    static void add(Wiring wiring, Routes routes) {
        DirectRoutes direct = new DirectRoutes(wiring);
        routes.users("POST /decentralized/save", direct::save);
        routes.signedIn(
                "PUT /decentralized/update",
                request -> direct.update(request.body().ownId("paymentId"), request));
        routes.signedIn("POST /decentralized/verify/{id}", direct::verify);
        routes.admin("POST /decentralized/verify-all-pending", direct::verifyAll);
    }

    private Response save(Request request) {
        Fields body = request.body();
        IntentRequest intent = IntentRequests.read(request, Provider.MANUAL);
        body.amount("amount");
        TxHash txHash = body.optionalHash("transactionHash").orElse(null);
        Address wallet = body.optionalAddress("walletAddress").orElse(null);
        Access.require(request.actor().isUser(body.id("buyerId")), "the buyer");

        Holdfast holdfast = wiring.holdfast();
        Payment payment = holdfast.intents().create(request.command(), intent);
        if (payment.isOpen() && (txHash != null || wallet != null)) {
            holdfast.hints().noteClaim(request.command(), payment.id(), wallet, txHash);
            payment = holdfast.hints().recheck(request.command(), payment.id());
        }
        new PollerWakeUp(wiring).sendFor(payment, wiring.log(request.context()));
        return answer(payment, request);
    }

    private Response update(String paymentId, Request request) {
        return answer(
                PaymentUpdates.read(request.body()).applyTo(paymentId, request.command(), wiring.holdfast()), request);
    }

    private Response verify(Request request) {
        Optional<TxHash> txHash = request.body().optionalHash("transactionHash");
        Hints hints = wiring.holdfast().hints();
        return answer(
                txHash.isPresent()
                        ? hints.report(request.command(), request.id(), txHash.get(), null)
                        : hints.recheck(request.command(), request.id()),
                request);
    }

    private Response verifyAll(Request request) {
        int limit = request.body().optionalCount("limit", 1, 100).orElse(50);
        List<Payment> checked = wiring.holdfast().lookup().recheckPending(request.command(), limit);
        ObjectNode data = Json.object()
                .put("checked", checked.size())
                .put("completed", checked.stream().filter(Payment::isFunded).count());
        return Response.data(data.set(
                "results",
                Json.array(checked.stream()
                        .map(payment -> Json.object()
                                .put("paymentId", payment.id())
                                .put("status", Json.name(payment.state().status()))))));
    }

    private static Response answer(Payment payment, Request request) {
        ObjectNode json = PaymentJson.of(payment, request.actor()).put("paymentId", payment.id());
        return Response.data(
                payment.rail().provider() == Provider.MANUAL
                        ? json.put("claimMessage", DirectPayments.claimMessage(payment))
                        : json);
    }
}
