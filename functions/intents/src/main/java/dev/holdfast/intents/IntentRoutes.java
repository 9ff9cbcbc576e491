package dev.holdfast.intents;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.api.http.Request;
import dev.holdfast.api.http.Response;
import dev.holdfast.api.http.Routes;
import dev.holdfast.api.json.Fields;
import dev.holdfast.api.json.Json;
import dev.holdfast.api.json.PaymentJson;
import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.order.Call;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.domain.order.Rail;
import dev.holdfast.core.domain.order.Terms;
import dev.holdfast.core.domain.payin.DirectPayments;
import dev.holdfast.core.domain.payin.IntentRequest;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.evm.Addresses;
import dev.holdfast.evm.PaymentUri;
import dev.holdfast.runtime.Wiring;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Buyers open, edit and cancel payments. */
record IntentRoutes(Wiring wiring) {
    static void add(Wiring wiring, Routes routes) {
        IntentRoutes intents = new IntentRoutes(wiring);
        routes.users("POST /intents", request -> intents.create(request, provider(request.body())));
        routes.users("POST /shkeeper/intents", request -> intents.create(request, Provider.SHKEEPER));
        routes.users("POST /request-network/intents", request -> intents.create(request, Provider.REQUEST_NETWORK));
        routes.signedIn("POST /{id}/cancel", intents::cancel);
        routes.signedIn("PUT /{id}/refund-address", intents::stateRefundAddress);
    }

    private Response create(Request request, @Nullable Provider provider) {
        IntentRequest intent = IntentRequests.read(request, provider);
        request.body().id("sellerOfferId");
        Payment payment = wiring.holdfast().intents().create(request.command(), intent);
        wiring.log(request.context())
                .info("Intent", Map.of("purchaseRequestId", intent.purchaseRequestId(), "paymentId", payment.id()));
        new PollerWakeUp(wiring).sendFor(payment, wiring.log(request.context()));
        return Response.data(intent(payment, request));
    }

    private Response cancel(Request request) {
        return Response.data(
                PaymentJson.of(wiring.holdfast().intents().cancel(request.command(), request.id()), request.actor()));
    }

    private Response stateRefundAddress(Request request) {
        Address address = request.body().recipient("address");
        return Response.data(PaymentJson.of(
                wiring.holdfast()
                        .refundAddresses()
                        .state(
                                request.command(),
                                request.id(),
                                address,
                                request.body().optionalText("network").orElse(null)),
                request.actor()));
    }

    private static @Nullable Provider provider(Fields body) {
        return body.optionalText("provider")
                .map(name -> Provider.named(name)
                        .orElseThrow(() -> Refusal.badInput(
                                "unknown_provider",
                                "provider",
                                "provider must be one of "
                                        + Stream.of(Provider.values())
                                                .map(Provider::id)
                                                .toList())))
                .orElse(null);
    }

    private ObjectNode intent(Payment payment, Request request) {
        Terms terms = payment.terms();
        Rail rail = payment.rail();
        Optional<Network> network =
                wiring.holdfast().chains().reading(payment.asset()).map(Chain::network);
        String link = wiring.tokens()
                .link(
                        payment.id(),
                        terms.expiresAt().plus(wiring.policy().payIn().watchPeriod()));
        ObjectNode json = Json.object()
                .put("paymentId", payment.id())
                .put("paymentUrl", request.baseUrl() + "/pay/" + payment.id() + "?token=" + link)
                .put("externalId", payment.id())
                .put("provider", rail.provider().id())
                .put("status", Json.name(payment.state().status()))
                .put("amount", terms.expected().plain())
                .put("token", payment.asset().token())
                .put("network", payment.asset().network())
                .put("chainId", network.map(Network::chainId).orElse(null))
                .put("expiresAt", Json.time(terms.expiresAt()));
        Map<String, String> details = payment.providerDetails();
        if (rail.provider() == Provider.REQUEST_NETWORK) {
            Stream.of("requestId", "paymentReference", "securePaymentUrl", "feeOnTop")
                    .forEach(name -> json.put(name, details.get(name)));
            // The calls pay the whole amount, so they are withheld once any of it has been sent.
            Stream<Call> calls =
                    payment.hasSeenMoney() ? Stream.empty() : requireNonNull(rail.invoice()).calls().stream();
            return json.set(
                    "transactions",
                    Json.array(calls.map(call -> Json.object()
                            .put("chainId", terms.quote().chainId())
                            .put("to", Addresses.checksummed(call.to()))
                            .put("data", call.data())
                            .put("value", "0x0"))));
        }
        json.put("walletAddress", Addresses.checksummed(rail.receiver()))
                .put(
                        "paymentUri",
                        network.map(readable -> PaymentUri.of(readable, rail.receiver(), terms.expected()))
                                .orElse(null));
        if (rail.provider() == Provider.SHKEEPER) {
            json.put("shkeeperInvoiceId", details.get("invoiceId"));
            Stream.of("exchangeRate", "displayName", "cryptoName").forEach(name -> json.put(name, details.get(name)));
        }
        return rail.isDirect() ? json.put("claimMessage", DirectPayments.claimMessage(payment)) : json;
    }
}
