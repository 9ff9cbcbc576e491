package dev.holdfast.intents;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.adapters.Wiring;
import dev.holdfast.adapters.http.Request;
import dev.holdfast.adapters.http.Response;
import dev.holdfast.adapters.http.Routes;
import dev.holdfast.adapters.json.Fields;
import dev.holdfast.adapters.json.Json;
import dev.holdfast.adapters.json.PaymentJson;
import dev.holdfast.core.Refusal;
import dev.holdfast.core.chain.Address;
import dev.holdfast.core.chain.Network;
import dev.holdfast.core.order.Payment;
import dev.holdfast.core.order.Provider;
import dev.holdfast.core.order.Terms;
import dev.holdfast.core.payin.WalletTransfers;
import dev.holdfast.core.payin.Wish;
import dev.holdfast.evm.Addresses;
import dev.holdfast.evm.PaymentUri;
import java.util.Map;
import java.util.stream.Stream;

/** Buyers open, edit and cancel payments. */
record IntentRoutes(Wiring wiring) {
    static void add(Wiring wiring, Routes routes) {
        IntentRoutes intents = new IntentRoutes(wiring);
        routes.users("POST /intents", intents::create);
        routes.signedIn("POST /{id}/cancel", intents::cancel);
        routes.signedIn("PUT /{id}/refund-address", intents::stateRefundAddress);
    }

    private Response create(Request request) {
        Fields body = request.body();
        Wish wish = Wishes.read(body, provider(body));
        body.id("sellerOfferId");
        Payment payment = wiring.holdfast().intents().create(request.command(), wish);
        request.log().info("Intent", Map.of("purchaseRequestId", wish.purchaseRequestId(), "paymentId", payment.id()));
        new PollerAlarm(wiring).ringFor(payment, request.log());
        return Response.data(intent(payment, request));
    }

    private Response cancel(Request request) {
        return Response.data(PaymentJson.of(wiring.holdfast().intents().cancel(request.command(), request.id())));
    }

    private Response stateRefundAddress(Request request) {
        Address address = request.body().address("address");
        return Response.data(PaymentJson.of(
                wiring.holdfast().intents().stateRefundAddress(request.command(), request.id(), address)));
    }

    private static Provider provider(Fields body) {
        return body.optionalText("provider")
                .map(name -> Provider.named(name)
                        .orElseThrow(() -> Refusal.badInput(
                                "unknown_provider",
                                "provider",
                                "provider must be one of "
                                        + Stream.of(Provider.values())
                                                .map(Provider::id)
                                                .toList())))
                .orElse(Provider.SCANNER);
    }

    private ObjectNode intent(Payment payment, Request request) {
        Terms terms = payment.terms();
        Network network = wiring.holdfast().ports().chains().of(payment.asset()).network();
        String link = wiring.tokens()
                .link(
                        payment.id(),
                        terms.expiresAt().plus(wiring.policy().payIn().watchPeriod()));
        ObjectNode json = Json.object()
                .put("paymentId", payment.id())
                .put("paymentUrl", request.baseUrl() + "/pay/" + payment.id() + "?token=" + link)
                .put("externalId", payment.id())
                .put("provider", payment.rail().provider().id())
                .put("status", Json.name(payment.standing().status()))
                .put("amount", terms.expected().plain())
                .put("token", payment.asset().token())
                .put("network", network.name())
                .put("chainId", network.chainId())
                .put("expiresAt", Json.time(terms.expiresAt()))
                .put("walletAddress", Addresses.checksummed(payment.rail().receiver()))
                .put("paymentUri", PaymentUri.of(network, payment.rail().receiver(), terms.expected()));
        return payment.rail().provider() == Provider.MANUAL
                ? json.put("claimMessage", WalletTransfers.claimMessage(payment))
                : json;
    }
}
