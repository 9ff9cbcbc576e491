package dev.holdfast.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.sandbox.client.Answer;
import dev.holdfast.sandbox.client.Caller;
import dev.holdfast.servers.DevChain;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** One order, with people and payout addresses of its own. */
final class Deal {
    static final int BUYER_ACCOUNT = 1;

    private static final List<String> BALANCES = List.of(
            "held",
            "releasable",
            "disputed",
            "releasing",
            "released",
            "refunding",
            "refunded",
            "fees",
            "surplus",
            "blocked");

    final String orderId = Market.freshId("order");
    final String buyerId = Market.freshId("buyer");
    final String sellerId = Market.freshId("seller");
    final String rivalId = Market.freshId("rival");
    final String offerId = Market.freshId("offer");
    final String rivalOfferId = Market.freshId("offer");
    final String payoutAddress = Market.freshAddress();
    final String refundAddress = Market.freshAddress();
    Market market;
    JsonNode intent;
    String paymentId;
    String depositAddress;
    String network = "bsc";
    String token = "USDT";

    Deal(Market market) {
        this.market = market;
    }

    Caller buyer() {
        return market.client.as(buyerId, "user");
    }

    Caller seller() {
        return market.client.as(sellerId, "user");
    }

    Caller rival() {
        return market.client.as(rivalId, "user");
    }

    /** Whoever holds the payment link. */
    Caller link() {
        return market.client.withToken(intent.path("paymentUrl").asText().replaceFirst(".*token=", ""));
    }

    DevChain chain() {
        return market.client.chain(network);
    }

    String path(String suffix) {
        return "/" + paymentId + suffix;
    }

    Deal register(String price, String currency) {
        var offers = List.of(offer(offerId, sellerId, price, currency), offer(rivalOfferId, rivalId, "777", "USD"));
        market.service
                .put("/orders/" + orderId, Map.of("buyerId", buyerId, "offers", offers))
                .expect(200);
        return this;
    }

    static Map<String, String> offer(String id, String sellerId, String amount, String currency) {
        return Map.of("sellerOfferId", id, "sellerId", sellerId, "amount", amount, "currency", currency);
    }

    /** A body that names the order, the winning offer and both parties, with more fields. */
    Map<String, Object> withParties(Map<String, ?> more) {
        Map<String, Object> body = intentRequest(more);
        body.putAll(Map.of("buyerId", buyerId, "sellerId", sellerId));
        return body;
    }

    /** The body of an intent for the winning offer, with any of its fields replaced. */
    Map<String, Object> intentRequest(Map<String, ?> changes) {
        Map<String, Object> body = new HashMap<>(Map.of("purchaseRequestId", orderId, "sellerOfferId", offerId));
        body.putAll(changes);
        return body;
    }

    Answer askForIntent(Map<String, ?> changes) {
        return buyer().post("/intents", intentRequest(changes));
    }

    Deal intend(Map<String, ?> changes) {
        intent = askForIntent(changes).data();
        paymentId = intent.path("paymentId").asText();
        depositAddress = intent.path("walletAddress").asText();
        network = intent.path("network").asText();
        token = intent.path("token").asText();
        return this;
    }

    /** Pays, and lets the poller see it final. */
    Deal paid(String amount) {
        pay(amount);
        market.settle();
        return this;
    }

    /** Sends the token that was asked for to the deposit address, and returns the hash. */
    String pay(String amount) {
        return pay(chain(), token, amount);
    }

    String pay(DevChain chain, String symbol, String amount) {
        return Market.transfer(chain, symbol, chain.account(BUYER_ACCOUNT), depositAddress, amount);
    }

    /** An admin attests the seller's address, and the buyer states theirs. */
    Deal withAddresses() {
        attest(payoutAddress).expect(200);
        buyer().put(path("/refund-address"), Map.of("address", refundAddress)).expect(200);
        return this;
    }

    Answer attest(String address) {
        var claim = Map.of("sellerId", sellerId, "network", network, "address", address, "reason", "Checked by phone");
        return market.admin.post("/destinations", claim);
    }

    /** Records a payment that goes straight to the escrow wallet. */
    JsonNode saveDirect(Map<String, ?> fields) {
        Map<String, Object> body = new HashMap<>(fields);
        body.putAll(Map.of("purchaseRequestId", orderId, "buyerId", buyerId));
        JsonNode saved = buyer().post("/decentralized/save", body).data();
        paymentId = saved.path("id").asText();
        return saved;
    }

    Answer signClaim(JsonNode saved, String signer) {
        String signature =
                chain().personalSign(signer, saved.path("claimMessage").asText());
        return buyer().put("/decentralized/update", Map.of("paymentId", paymentId, "signature", signature));
    }

    Answer verify(String hash) {
        return buyer().post("/verify", Map.of("paymentId", paymentId, "transactionHash", hash));
    }

    void dispute(String reason) {
        buyer().post(path("/dispute"), Map.of("reason", reason)).expect(200);
    }

    Deal deliver() {
        buyer().post(path("/deliver")).expect(200);
        return this;
    }

    Answer admin(String action, Map<String, ?> body) {
        return market.admin.post(path("/" + action), body);
    }

    JsonNode release() {
        return admin("release", Map.of()).data();
    }

    JsonNode refund() {
        return admin("refund", Map.of()).data();
    }

    JsonNode payment() {
        return market.admin.get(path("")).data();
    }

    /** Such as {@code completed/funded}. */
    String standing() {
        JsonNode payment = payment();
        return payment.path("status").asText() + "/"
                + payment.path("escrowState").asText();
    }

    JsonNode funds() {
        return market.admin.get(path("/funds")).data();
    }

    long commits() {
        return market.storage()
                .orders()
                .read(OrderId.registered(orderId).journal())
                .version();
    }

    String sellerBalance() {
        return Market.balance(chain(), token, payoutAddress);
    }

    String refundBalance() {
        return Market.balance(chain(), token, refundAddress);
    }

    /** Every balance that is not zero, such as {@code "held 100, surplus 30"}. They must add up to what was paid. */
    void assertBalances(String expected) {
        assertBalances(funds(), expected);
    }

    static void assertBalances(JsonNode funds, String expected) {
        assertThat(BALANCES.stream()
                        .filter(name -> !funds.path(name).asText().equals("0"))
                        .map(name -> name + " " + funds.path(name).asText())
                        .collect(Collectors.joining(", ")))
                .isEqualTo(expected);
        assertThat(BALANCES.stream()
                        .map(name -> new BigDecimal(funds.path(name).asText()))
                        .reduce(BigDecimal.ZERO, BigDecimal::add))
                .isEqualByComparingTo(funds.path("paid").asText());
    }

    static void assertRefused(Answer answer, int status, String code) {
        assertThat(answer.status() + " " + answer.code())
                .as(answer.request() + ": " + answer.body())
                .isEqualTo(status + " " + code);
    }
}
