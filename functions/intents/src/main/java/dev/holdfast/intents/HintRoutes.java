package dev.holdfast.intents;

import dev.holdfast.adapters.Wiring;
import dev.holdfast.adapters.http.Request;
import dev.holdfast.adapters.http.Response;
import dev.holdfast.adapters.http.Routes;
import dev.holdfast.adapters.json.Fields;
import dev.holdfast.adapters.json.Json;
import dev.holdfast.adapters.json.PaymentJson;
import dev.holdfast.core.Holdfast;
import dev.holdfast.core.Refusal;
import dev.holdfast.core.chain.ChainUnavailable;
import dev.holdfast.core.chain.TxHash;
import dev.holdfast.core.order.Payment;
import java.util.Map;
import java.util.Optional;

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
        String paymentId = body.ownId("paymentId");
        TxHash txHash = body.hash("transactionHash");
        Payment payment = wiring.holdfast()
                .hints()
                .report(
                        request.command(),
                        paymentId,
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
        Holdfast holdfast = wiring.holdfast();
        boolean wasKnown = PaymentJson.transactionHash(holdfast.orders().payment(request.actor(), request.id()))
                .isPresent();
        Payment payment = new Lookout(holdfast).search(request.command(), request.id());
        Optional<TxHash> txHash = PaymentJson.transactionHash(payment);
        return Response.json(
                200,
                Json.object()
                        .put("success", txHash.isPresent())
                        .put("transactionHash", txHash.map(TxHash::value).orElse(null))
                        .put("network", payment.asset().network())
                        .put("source", txHash.isEmpty() ? null : wasKnown ? "ledger" : "blockchain")
                        .put(
                                "message",
                                txHash.isPresent()
                                        ? "Transaction found"
                                        : "No transaction has been seen for this payment"));
    }
}
