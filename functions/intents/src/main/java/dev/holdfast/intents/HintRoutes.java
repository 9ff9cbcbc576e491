package dev.holdfast.intents;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.api.http.Request;
import dev.holdfast.api.http.Response;
import dev.holdfast.api.http.Routes;
import dev.holdfast.api.json.Fields;
import dev.holdfast.api.json.Json;
import dev.holdfast.api.json.PaymentJson;
import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.port.chain.ChainUnavailable;
import dev.holdfast.core.usecase.reconcile.PaymentLookup;
import dev.holdfast.runtime.Wiring;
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
                        PaymentUpdates.read(request.body()).applyTo(request.id(), request.command(), wiring.holdfast()),
                        request.actor())));
    }

    private Response verify(Request request) {
        Fields body = request.body();
        String written = body.text("transactionHash");
        Payment before = wiring.orders().payment(request.actor(), body.ownId("paymentId"));
        boolean askProvider = before.rail().providerIsEvidence();
        TxHash txHash =
                TxHash.parse(written).filter(foreign -> askProvider).orElseGet(() -> body.hash("transactionHash"));
        Payment payment = askProvider
                ? wiring.holdfast().lookup().confirmWithProvider(before, txHash)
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
                .put("status", Json.name(payment.state().status())));
    }

    /** Anyone may call it, so the answer is the same whether or not the payment exists, is paid, or can be checked. */
    private Response callback(Request request) {
        String paymentId = request.body().ownId("paymentId");
        TxHash txHash = request.body().hash("transactionHash");
        try {
            wiring.holdfast().hints().reportAnonymously("POST /callback", paymentId, txHash);
        } catch (ChainUnavailable | Refusal unchecked) {
            wiring.log(request.context())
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
                search(
                        wiring.holdfast().lookup(),
                        request.command(),
                        wiring.orders().payment(request.actor(), request.id())));
    }

    /** In the shape of fetch-tx's answer. */
    static ObjectNode search(PaymentLookup lookup, Command command, Payment before) {
        Optional<TxHash> txHash = lookup.search(command, before).shownTxHash();
        String source = before.shownTxHash().isPresent()
                ? "ledger"
                : before.rail().invoice() != null ? before.rail().provider().id() : "blockchain";
        return Json.object()
                .put("success", txHash.isPresent())
                .put("transactionHash", txHash.map(TxHash::value).orElse(null))
                .put("network", before.asset().network())
                .put("source", txHash.isPresent() ? source : null)
                .put(
                        "message",
                        txHash.isPresent() ? "Transaction found" : "No transaction has been seen for this payment");
    }
}
