package dev.holdfast.intents;

import dev.holdfast.adapters.Wiring;
import dev.holdfast.adapters.http.Request;
import dev.holdfast.adapters.http.Response;
import dev.holdfast.adapters.http.Routes;
import dev.holdfast.adapters.json.Fields;
import dev.holdfast.adapters.json.Json;
import dev.holdfast.adapters.json.PaymentJson;
import dev.holdfast.core.Refusal;
import dev.holdfast.core.chain.ChainUnavailable;
import dev.holdfast.core.chain.TxHash;
import dev.holdfast.core.order.Payment;
import java.util.Map;

/** Callers report transactions. Each route, whatever its history, leads to the same check against the chain. */
record HintRoutes(Wiring wiring) {
    static void add(Wiring wiring, Routes routes) {
        HintRoutes hints = new HintRoutes(wiring);
        routes.signedIn("POST /verify", hints::verify);
        routes.signedIn("POST /shkeeper/confirm-transaction", hints::verify);
        routes.open("POST /callback", hints::callback);
        routes.signedIn("POST /payments/{id}/fetch-tx", hints::fetchTransaction);
        routes.signedIn(
                "PUT /{id}",
                request -> Response.data(PaymentJson.of(
                        Updates.read(request.body()).applyTo(request.id(), request.command(), wiring.holdfast()))));
    }

    private Response verify(Request request) {
        Fields body = request.body();
        String written = body.text("transactionHash");
        Payment before = wiring.orders().payment(request.actor(), body.ownId("paymentId"));
        boolean askProvider = before.rail().providerIsEvidence();
        TxHash txHash =
                TxHash.parse(written).filter(foreign -> askProvider).orElseGet(() -> body.hash("transactionHash"));
        Payment payment = askProvider
                ? new Lookout(wiring.holdfast()).confirmWithProvider(before, txHash)
                : wiring.holdfast()
                        .hints()
                        .report(
                                request.command(),
                                before.id(),
                                txHash,
                                body.optionalText("network").orElse(null));
        return Response.data(Json.object()
                .put("paymentId", payment.id())
                .put("transactionHash", txHash.value())
                .put("status", Json.name(payment.standing().status())));
    }

    /** Anyone may call it, so the answer is the same whether or not the payment exists, is paid, or can be checked. */
    private Response callback(Request request) {
        String paymentId = request.body().ownId("paymentId");
        TxHash txHash = request.body().hash("transactionHash");
        try {
            wiring.holdfast().hints().reportAnonymously("POST /callback", paymentId, txHash);
        } catch (ChainUnavailable | Refusal unchecked) {
            request.log()
                    .error(
                            "A callback could not be checked; the poller will see the transfer",
                            Map.of("paymentId", paymentId),
                            unchecked);
        }
        return Response.data(Json.object().put("received", true));
    }

    private Response fetchTransaction(Request request) {
        return Response.json(
                200,
                new Lookout(wiring.holdfast())
                        .search(request.command(), wiring.orders().payment(request.actor(), request.id())));
    }
}
