package dev.holdfast.pages;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.api.http.Request;
import dev.holdfast.api.http.Response;
import dev.holdfast.api.http.Routes;
import dev.holdfast.api.json.FundsJson;
import dev.holdfast.api.json.Json;
import dev.holdfast.api.json.PaymentJson;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.Terms;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.chain.ChainUnavailable;
import dev.holdfast.core.port.chain.Chains;
import dev.holdfast.runtime.Wiring;
import java.net.URLEncoder;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** All that a checkout shows, from one reading of the journal, so that its parts always agree. */
record CheckoutRoutes(Wiring wiring) {
    static void add(Wiring wiring, Routes routes) {
        routes.signedIn("GET /{id}/checkout", new CheckoutRoutes(wiring)::checkout);
    }

    private Response checkout(Request request) {
        Payment payment = wiring.orders().payment(request.actor(), request.id());
        Chains chains = wiring.holdfast().chains();
        Optional<Network> network = chains.reading(payment.asset()).map(Chain::network);
        Instant now = wiring.clock().instant();
        CheckoutStage stage = CheckoutStage.of(payment, now);
        Terms terms = payment.terms();
        Money due = payment.isOpen()
                ? terms.expected().above(payment.funds().in(Account.HELD))
                : payment.asset().zero();

        ObjectNode json = Json.object()
                .put("paymentId", payment.id())
                .put("paymentRef", Payment.referenceOf(payment.id()))
                .put("purchaseRequestId", payment.orderId().purchaseRequestId())
                .put("stage", Json.name(stage))
                .put("now", Json.time(now))
                .put("createdAt", Json.time(payment.opened().at()))
                .put("expiresAt", Json.time(terms.expiresAt()))
                .put("expected", terms.expected().plain())
                .put("received", payment.funds().paid().plain())
                .put("due", due.plain())
                .put("refundAddress", Json.address(payment.refundAddress()))
                .put("shopUrl", shopUrl(payment).orElse(null))
                .put("socketUrl", wiring.environment().required("WEBSOCKET_URL"));
        json.set("asset", asset(payment.asset(), network));
        json.set("price", price(terms));
        json.set("transfers", transfers(payment, chains));
        json.set("owedBack", owedBack(payment));
        json.set("refundAddresses", PaymentJson.refundAddresses(payment));
        refundAddressMissingOn(payment).forEach(json.putArray("refundAddressMissingOn")::add);
        return Response.data(json.set("pay", stage.asksForMoney() ? PaymentOptions.of(payment, due, network) : null));
    }

    /** Only a node can say that an address is a contract, and the page must open without one. */
    private List<String> refundAddressMissingOn(Payment payment) {
        try {
            return wiring.holdfast().refundAddresses().missingOn(payment);
        } catch (ChainUnavailable unavailable) {
            return payment.allFunds().stream()
                    .filter(funds -> funds.in(Account.SURPLUS).isPositive())
                    .map(funds -> funds.asset().network())
                    .distinct()
                    .filter(network -> payment.refundAddressOn(network).isEmpty())
                    .toList();
        }
    }

    /** From the stack's settings alone, so that a payment link can never lead anywhere else. */
    private Optional<String> shopUrl(Payment payment) {
        String order =
                URLEncoder.encode(payment.orderId().purchaseRequestId(), UTF_8).replace("+", "%20");
        return wiring.environment()
                .optional("SHOP_URL")
                .map(url -> url.replace("{paymentId}", payment.id()).replace("{purchaseRequestId}", order));
    }

    private static ObjectNode asset(Asset asset, Optional<Network> network) {
        return FundsJson.asset(asset)
                .put("chainId", network.map(Network::chainId).orElse(null))
                .put(
                        "address",
                        Json.address(
                                network.map(known -> known.token(asset.token()).address())));
    }

    private static ObjectNode price(Terms terms) {
        return Json.object()
                .put("amount", terms.offer().amount().toPlainString())
                .put("currency", terms.offer().currency())
                .put("fxRate", terms.quote().fxRate().toPlainString())
                .put("tokenPriceUsd", terms.quote().tokenPriceUsd().toPlainString())
                .put(
                        "fees",
                        terms.expected().above(terms.quote().settleAmount()).plain());
    }

    private static ArrayNode transfers(Payment payment, Chains chains) {
        Stream<ObjectNode> booked = payment.arrivals().stream()
                .map(arrival -> transfer(
                                arrival.transfer().id().txHash(),
                                arrival.transfer().amount(),
                                chains)
                        .put("confirmations", arrival.confirmations())
                        .put("final", true));
        Stream<ObjectNode> seen = payment.sighting().stream()
                .map(sighting -> transfer(sighting.txHash(), sighting.amount(), chains)
                        .put("confirmations", sighting.confirmations())
                        .put("final", false));
        return Json.array(Stream.concat(booked, seen));
    }

    private static ObjectNode transfer(TxHash hash, Money amount, Chains chains) {
        Optional<String> explorer = chains.find(amount.asset().network())
                .map(chain -> chain.network().explorerTxUrl());
        return money(amount)
                .put("transactionHash", hash.value())
                .put("url", explorer.map(prefix -> prefix + hash.value()).orElse(null));
    }

    private static ArrayNode owedBack(Payment payment) {
        return Json.array(payment.allFunds().stream()
                .map(funds -> funds.in(Account.SURPLUS, Account.REFUNDING))
                .filter(Money::isPositive)
                .map(CheckoutRoutes::money));
    }

    private static ObjectNode money(Money money) {
        return Json.object()
                .put("amount", money.plain())
                .put("token", money.asset().token())
                .put("network", money.asset().network());
    }
}
