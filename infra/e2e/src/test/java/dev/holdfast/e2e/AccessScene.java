package dev.holdfast.e2e;

import static dev.holdfast.e2e.Answers.text;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.api.http.Routes;
import dev.holdfast.api.json.Json;
import dev.holdfast.sandbox.client.Answer;
import dev.holdfast.sandbox.client.Caller;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;

/** An order in the state that a row of the access table asks for, with a request that is right for each route. */
final class AccessScene {
    private static final Pattern VARIABLE = Pattern.compile("\\{(\\w+)}");
    private static final int SELLER_ACCOUNT = 2;

    final Deal deal;
    private final Market market;
    private final Map<String, String> values = new HashMap<>();
    private final long commits;

    AccessScene(Market market, String given) {
        this.market = market;
        deal = market.intent(given.equals("large") ? "2000" : "100");
        values.putAll(Map.of(
                "id", deal.paymentId,
                "purchaseRequestId", deal.orderId,
                "userId", deal.buyerId,
                "sellerId", deal.sellerId,
                "offerId", deal.offerId,
                "payoutAddress", deal.payoutAddress,
                "refundAddress", deal.refundAddress,
                "wallet", market.bsc.account(SELLER_ACCOUNT)));
        reach(given);
        market.client.awaitIdle();
        commits = deal.commits();
    }

    boolean hasChanged() {
        return deal.commits() != commits;
    }

    private void reach(String state) {
        switch (state) {
            case "open" -> {}
            case "seen" -> values.put("hash", deal.pay("100"));
            case "short" -> pay("60");
            case "funded" -> pay("100");
            case "disputed" -> {
                pay("100");
                deal.dispute("Broken");
            }
            case "delivered" -> deliver("100");
            case "payout" -> {
                deliver("100");
                values.put("id", deal.release().path("id").asText());
                values.put("taskId", values.get("id"));
            }
            case "large" -> {
                pay("2000");
                var address = Map.of(
                        "sellerId",
                        deal.sellerId,
                        "network",
                        "bsc",
                        "address",
                        deal.payoutAddress,
                        "reason",
                        "Checked");
                market.secondAdmin.post("/destinations", address).expect(200);
                deal.deliver();
                values.put("id", text(market.secondAdmin.post(deal.path("/release")), "id"));
            }
            case "released", "refunded" -> {
                deliver("100");
                values.put("hash", market.sign(state.equals("released") ? deal.release() : deal.refund()));
            }
            case "finding" -> {
                String escrow = market.sandbox.info().chains().get("bsc").escrow();
                Market.transfer(market.bsc, "USDT", market.bsc.account(Deal.BUYER_ACCOUNT), escrow, "55");
                market.settle();
                takeFirstOf("/review");
            }
            case "inbound" -> {
                deal.intend(Map.of("provider", "shkeeper"));
                market.client.shkeeper().deposit(deal.depositAddress);
                market.settle();
                takeFirstOf("/webhooks/deliveries");
            }
            case "outbound" -> takeFirstOf("/webhooks/outbound");
            case "page" -> {
                String html = market.client.root().get("/console").expect(200).body();
                var asset = Pattern.compile("\"/assets/(\\w+)/([^\"]+)\"")
                        .matcher(html)
                        .results()
                        .findFirst()
                        .orElseThrow();
                values.putAll(Map.of("version", asset.group(1), "path", asset.group(2)));
            }
            default -> throw new IllegalArgumentException("No state is called " + state);
        }
    }

    /** What only the parties may learn. The losing seller knows the order. */
    List<String> secrets() {
        return List.of(
                deal.paymentId,
                quoted(deal.buyerId),
                quoted(deal.sellerId),
                quoted(deal.offerId),
                deal.depositAddress,
                deal.payoutAddress);
    }

    String path(String route) {
        return filled(route.split(" ", -1)[1])
                + switch (route) {
                    case "GET /destinations (the seller's)" -> "?sellerId=" + deal.sellerId;
                    case "GET /search" -> "?q=" + deal.paymentId;
                    case "GET /shkeeper/quote" -> "?usd=100&network=bsc&token=USDT";
                    case "GET /", "GET /user/{userId}", "GET /decentralized/history/{userId}" -> "?status=all";
                    default -> "";
                };
    }

    JsonNode body(String route, Caller caller) {
        String offer = "'purchaseRequestId': '{purchaseRequestId}', 'sellerOfferId': '{offerId}'";
        String parties = offer + ", 'buyerId': '{userId}', 'sellerId': '{sellerId}'";
        String fields = switch (route.replace("/shkeeper/{id}", "/{id}")) {
            case "PUT /orders/{purchaseRequestId}" ->
                "'buyerId': '{userId}', 'offers': [{'sellerOfferId': '{offerId}', 'sellerId': '{sellerId}', "
                        + "'amount': 100, 'currency': 'USD'}]";
            case "POST /intents", "POST /shkeeper/intents", "POST /request-network/intents" -> offer;
            case "POST /" -> parties + ", 'amount': {'amount': 100, 'currency': 'USD'}";
            case "POST /decentralized/save" -> parties + ", 'amount': 100";
            case "PUT /{id}/refund-address" -> "'address': '{refundAddress}'";
            case "POST /verify", "POST /shkeeper/confirm-transaction", "POST /callback", "PUT /decentralized/update" ->
                "'paymentId': '{id}', 'transactionHash': '{hash}'";
            case "PUT /{id}", "POST /decentralized/verify/{id}" -> "'transactionHash': '{hash}'";
            case "PUT /{id} (cancel)" -> "'status': 'cancelled'";
            case "PUT /{id} (metadata)" -> "'metadata': {'gift': true}";
            case "POST /{id}/dispute", "POST /{id}/accept", "POST /{id}/overrule", "POST /review/{id}/dismiss" ->
                "'reason': 'Agreed'";
            case "POST /instructions/{id}/settle" -> "'txHash': '" + "ab".repeat(32) + "', 'reason': 'Agreed'";
            case "POST /{id}/dispute/resolve" -> "'sellerAmount': 70, 'buyerAmount': 30, 'reason': 'Agreed'";
            case "POST /{id}/adjustments" -> "'from': 'held', 'to': 'surplus', 'amount': 1, 'reason': 'Agreed'";
            case "POST /destinations/challenge" -> "'network': 'bsc', 'address': '{wallet}'";
            case "POST /destinations" ->
                "'network': 'bsc', 'address': '{wallet}', 'signature': '%s'".formatted(signatureFor(caller));
            case "POST /destinations (attest)" ->
                "'network': 'bsc', 'address': '{wallet}', 'sellerId': '{sellerId}', 'reason': 'Checked'";
            case "POST /{id}/release/confirm", "POST /{id}/refund/confirm" -> "'txHash': '{hash}'";
            case "POST /shkeeper/payout" -> parties + ", 'amount': 100, 'recipientAddress': '{payoutAddress}'";
            case "POST /decentralized/admin-payout" ->
                "'purchaseRequestId': '{purchaseRequestId}', 'amount': 100, 'reason': 'Agreed', "
                        + "'receiverWalletAddress': '{payoutAddress}'";
            case "POST /custody/moves" ->
                "'wallet': '%s', 'reason': 'Stolen'"
                        .formatted(market.sandbox.info().chains().get("bsc").escrow());
            case "POST /instructions/batch" -> "'instructionIds': ['{id}']";
            case "POST /fees/withdraw", "POST /sweeps" -> "'network': 'bsc', 'token': 'USDT'";
            default -> "";
        };
        return Json.parse(("{" + filled(fields).replace('\'', '"') + "}").getBytes(UTF_8));
    }

    /** A caller who gets no challenge of their own sends the seller's signature. */
    private String signatureFor(Caller caller) {
        Map<String, String> wallet = Map.of("network", "bsc", "address", values.get("wallet"));
        Answer own = caller.post(Routes.BASE + "/destinations/challenge", wallet);
        Answer challenge = own.status() == 200 ? own : deal.seller().post("/destinations/challenge", wallet);
        return market.bsc.personalSign(values.get("wallet"), text(challenge, "message"));
    }

    private void pay(String amount) {
        deal.paid(amount);
    }

    private void deliver(String price) {
        pay(price);
        deal.withAddresses().deliver();
    }

    private void takeFirstOf(String list) {
        market.client.awaitIdle();
        values.put("id", market.admin.get(list).data().required(0).path("id").asText());
    }

    private String filled(String text) {
        return VARIABLE.matcher(text)
                .replaceAll(variable -> Objects.requireNonNull(values.get(variable.group(1)), variable.group()));
    }

    private static String quoted(String id) {
        return '"' + id + '"';
    }
}
