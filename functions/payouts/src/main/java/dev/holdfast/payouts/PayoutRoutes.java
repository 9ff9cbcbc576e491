package dev.holdfast.payouts;

import dev.holdfast.api.http.Request;
import dev.holdfast.api.http.Response;
import dev.holdfast.api.http.Routes;
import dev.holdfast.api.json.Fields;
import dev.holdfast.api.json.InstructionJson;
import dev.holdfast.api.json.Json;
import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.order.Plan.Kind;
import dev.holdfast.core.domain.order.Plan.Method;
import dev.holdfast.core.domain.order.Terms;
import dev.holdfast.core.domain.payout.PayoutRequest;
import dev.holdfast.core.usecase.payout.Payouts;
import dev.holdfast.runtime.Wiring;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Releases and refunds. Old and new paths all go through the same gates. */
record PayoutRoutes(Wiring wiring) {
    static void add(Wiring wiring, Routes routes) {
        PayoutRoutes payouts = new PayoutRoutes(wiring);
        for (String prefix : List.of("POST /{id}/", "POST /shkeeper/{id}/")) {
            for (Kind kind : List.of(Kind.RELEASE, Kind.REFUND)) {
                routes.admin(prefix + Json.name(kind), request -> payouts.create(kind, request));
                routes.admin(prefix + Json.name(kind) + "/confirm", request -> payouts.confirm(kind, request));
            }
        }
        routes.admin("POST /shkeeper/payout", payouts::byOrder);
        routes.admin("POST /decentralized/admin-payout", payouts::fromAdminWallet);
    }

    private Response create(Kind kind, Request request) {
        Fields body = request.body();
        Optional<Plan.Source> source = body.optionalChoice(
                "source",
                kind == Kind.REFUND ? List.of(Plan.Source.ESCROW, Plan.Source.SURPLUS) : List.of(Plan.Source.ESCROW),
                Json::name);
        PayoutRequest payout = new PayoutRequest(
                kind,
                body.optionalChoice("method", List.of(Method.values()), Method::id)
                        .orElse(null),
                body.optionalAmount("amount").orElse(null),
                source.orElse(null),
                body.optionalText("network").orElse(null),
                body.optionalText("token").orElse(null),
                null,
                body.optionalText("reason").orElse(null));
        Payouts payouts = wiring.holdfast().payouts();
        return answer(
                body.flag("hold")
                        ? payouts.hold(request.command(), request.id(), payout)
                        : payouts.create(request.command(), request.id(), payout),
                request);
    }

    private Response confirm(Kind kind, Request request) {
        TxHash txHash = request.body().hash("txHash");
        Instruction instruction =
                wiring.holdfast().confirmations().confirm(request.command(), request.id(), kind, txHash);
        Payouts payouts = wiring.holdfast().payouts();
        // Confirming does not pass the gate, and its answer still shows the transactions.
        Refusal blocker = payouts.blockers(List.of(instruction)).get(instruction.id());
        return blocker == null
                ? answer(instruction, request)
                : Response.data(
                        InstructionJson.of(instruction, wiring.holdfast().chains(), blocker));
    }

    /** Everything that the caller names must agree with the order; none of it can redirect the money. */
    private Response byOrder(Request request) {
        Fields body = request.body();
        List<String> named = List.of(body.id("sellerOfferId"), body.id("buyerId"), body.id("sellerId"));
        PayoutRequest payout = new PayoutRequest(
                Kind.RELEASE,
                null,
                body.amount("amount"),
                null,
                body.optionalText("network").orElse(null),
                body.optionalText("token").orElse(null),
                body.recipient("recipientAddress"),
                body.optionalObject("metadata")
                        .flatMap(metadata -> metadata.optionalText("reason"))
                        .orElse(null));
        Payment payment = fundedPayment(body);
        Terms terms = payment.terms();
        if (!named.equals(List.of(
                terms.offer().sellerOfferId(), terms.buyerId(), terms.offer().sellerId()))) {
            throw Refusal.conflict(
                    "order_mismatch",
                    "sellerOfferId, buyerId and sellerId must be those of the payment that funded this order");
        }
        Instruction instruction = wiring.holdfast().payouts().create(request.command(), payment.id(), payout);
        return Response.data(InstructionAnswer.of(instruction, request, wiring.holdfast())
                .setAll(InstructionJson.task(instruction)));
    }

    private Response fromAdminWallet(Request request) {
        Fields body = request.body();
        PayoutRequest payout = new PayoutRequest(
                Kind.RELEASE,
                Method.ADMIN_WALLET,
                body.amount("amount"),
                null,
                body.optionalText("network").orElse(null),
                body.optionalCurrency("currency")
                        .filter(currency -> !currency.equals("USD"))
                        .orElse(null),
                body.address("receiverWalletAddress"),
                body.text("reason"));
        return answer(
                wiring.holdfast()
                        .payouts()
                        .create(request.command(), fundedPayment(body).id(), payout),
                request);
    }

    /** A buyer's own order is found only together with their id. */
    private Payment fundedPayment(Fields body) {
        String purchaseRequestId = body.id("purchaseRequestId");
        Order order = Stream.concat(
                        Stream.of(OrderId.registered(purchaseRequestId)),
                        body.optionalId("buyerId").map(buyer -> new OrderId(purchaseRequestId, buyer)).stream())
                .map(wiring.holdfast().orders()::read)
                .filter(found -> found.version() > 0)
                .findFirst()
                .orElseThrow(() -> Refusal.notFound("order"));
        return order.fundedPayment()
                .orElseThrow(() -> Refusal.conflict("not_funded", "This order is not paid in full"));
    }

    private Response answer(Instruction instruction, Request request) {

        wiring.log(request.context())
                .info(
                        "Instruction",
                        Map.of(
                                "instructionId",
                                instruction.id(),
                                "paymentId",
                                instruction.payment().id(),
                                "state",
                                Json.name(instruction.state())));
        return Response.data(InstructionAnswer.of(instruction, request, wiring.holdfast()));
    }
}
