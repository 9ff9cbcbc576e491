package dev.holdfast.payouts;

import dev.holdfast.api.http.Request;
import dev.holdfast.api.http.Response;
import dev.holdfast.api.http.Routes;
import dev.holdfast.api.json.Fields;
import dev.holdfast.api.json.FundsJson;
import dev.holdfast.api.json.Json;
import dev.holdfast.api.json.PaymentJson;
import dev.holdfast.core.domain.escrow.Adjustment;
import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.payin.Acceptance;
import dev.holdfast.core.usecase.escrow.Escrows;
import dev.holdfast.core.usecase.gate.Overrulings;
import dev.holdfast.runtime.Wiring;
import java.util.List;

/** Shipment, delivery, disputes and corrections. Each answers with the payment and its funds. */
record EscrowRoutes(Wiring wiring) {
    static void add(Wiring wiring, Routes routes) {
        EscrowRoutes escrow = new EscrowRoutes(wiring);
        routes.staff(
                "POST /{id}/ship", request -> answer(request, escrow.escrows().ship(request.command(), request.id())));
        routes.signedIn(
                "POST /{id}/deliver",
                request -> answer(request, escrow.escrows().deliver(request.command(), request.id())));
        routes.signedIn(
                "POST /{id}/dispute",
                request -> answer(
                        request,
                        escrow.escrows()
                                .dispute(
                                        request.command(),
                                        request.id(),
                                        request.body().text("reason"))));
        routes.admin("POST /{id}/dispute/resolve", escrow::resolve);
        routes.admin("POST /{id}/accept", escrow::accept);
        routes.admin("POST /{id}/adjustments", escrow::adjust);
        routes.admin("POST /{id}/overrule", escrow::overrule);
    }

    private Response resolve(Request request) {
        Fields body = request.body();
        return answer(
                request,
                escrows()
                        .resolve(
                                request.command(),
                                request.id(),
                                body.amountOrZero("sellerAmount"),
                                body.amountOrZero("buyerAmount"),
                                body.text("reason")));
    }

    private Response accept(Request request) {
        Fields body = request.body();
        Payment payment = escrows()
                .accept(
                        request.command(),
                        request.id(),
                        body.optionalHash("transactionHash").orElse(null),
                        body.text("reason"));
        return answer(request, payment).acceptedIf(Acceptance.of(payment).awaitsSecondAdmin());
    }

    private Response overrule(Request request) {
        Fields body = request.body();
        Overrulings.Result result = wiring.holdfast()
                .overrulings()
                .overrule(
                        request.command(),
                        request.id(),
                        body.optionalText("network").orElse(null),
                        body.optionalText("token").orElse(null),
                        body.text("reason"));
        return answer(request, result.payment()).acceptedIf(!result.isAgreed());
    }

    private Response adjust(Request request) {
        Fields body = request.body();
        String reason = body.text("reason");
        List<Account> accounts = List.of(Account.values());
        Adjustment adjustment = new Adjustment(
                body.choice("from", accounts, Json::name),
                body.choice("to", accounts, Json::name),
                body.amount("amount"),
                body.optionalText("network").orElse(null),
                body.optionalText("token").orElse(null),
                reason);
        Payment payment = escrows().adjust(request.command(), request.id(), adjustment);
        return answer(request, payment).acceptedIf(adjustment.awaitsSecondAdmin(payment));
    }

    private Escrows escrows() {
        return wiring.holdfast().escrows();
    }

    private static Response answer(Request request, Payment payment) {
        return Response.data(PaymentJson.of(payment, request.actor()).set("funds", FundsJson.funds(payment)));
    }
}
