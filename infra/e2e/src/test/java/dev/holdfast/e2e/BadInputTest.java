package dev.holdfast.e2e;

import static dev.holdfast.e2e.Answers.text;
import static dev.holdfast.e2e.Deal.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.client.Answer;
import dev.holdfast.sandbox.client.Caller;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Each bad request gets its own 4xx, and leaves the tables as they were. */
class BadInputTest {

    @AutoClose
    private static final Market market = Market.start();

    private static final String INTENT =
            "{\"purchaseRequestId\":\"template-checkout-1\",\"sellerOfferId\":\"o\",\"sellerId\":\"s\",%s}";

    private final Caller buyer = market.client.as("careless", "user").header("Idempotency-Key", Market.freshId("key"));

    @Test
    void aBadFieldIsNamed() {
        String table = """
                "amount":0                          | invalid_amount       | amount
                "amount":"-5"                       | invalid_amount       | amount
                "amount":1e999999                   | invalid_amount       | amount
                "amount":"1e999999"                 | invalid_amount       | amount
                "amount":"1e-999999"                | amount_too_precise   | amount
                "amount":"1,250"                    | invalid_amount       | amount
                "amount":"NaN"                      | invalid_amount       | amount
                "amount":true                       | invalid_amount       | amount
                "amount":1.0000000000000000001      | amount_too_precise   | amount
                "amount":1.0000001,"network":"ethereum" | amount_too_precise | amount
                "amount":null                       | missing_field        | amount
                "amount":5,"network":"moon"         | unknown_network      | network
                "amount":5,"network":56             | invalid_field        | network
                "amount":5,"token":"DOGE"           | unknown_token        | token
                "amount":5,"currency":"XXX"         | unsupported_currency | currency
                "amount":5,"provider":"paypal"      | unknown_provider     | provider
                "amount":5,"metadata":[1]           | invalid_field        | metadata
                "amount":5,"refundAddress":"0x123"  | invalid_address      | refundAddress
                "amount":5,"refundAddress":"0x70997970c51812dc3A010C7d01b50e0d17dc79C8" | bad_checksum | refundAddress
                "amount":5,"refundAddress":"0x0000000000000000000000000000000000000000" | recipient_refused | refundAddress
                """;
        writesNothing(() -> table.lines().map(row -> row.split("\\|", -1)).forEach(row -> {
            Answer answer = buyer.post("/intents", INTENT.formatted(row[0]));
            assertRefused(answer, 400, row[1].strip());
            assertThat(answer.json().path("field").asText()).isEqualTo(row[2].strip());
        }));
    }

    @Test
    void aBodyThatIsNotOneSaneJsonObjectIsRefused() {
        List<Object> bodies = List.of(
                "{\"purchaseRequestId\":",
                "[]",
                "\"text\"",
                "{} {}",
                "{'a':1}",
                INTENT.formatted("\"amount\":1,\"amount\":100"),
                INTENT.formatted("\"amount\":1e99999999999"),
                INTENT.formatted("\"amount\":" + "9".repeat(5000)),
                INTENT.formatted("\"amount\":1,\"metadata\":" + "{\"a\":".repeat(5000) + "1" + "}".repeat(5000)),
                INTENT.formatted("\"amount\":1,\"metadata\":{\"note\":\"café\"}")
                        .getBytes(java.nio.charset.StandardCharsets.ISO_8859_1));
        writesNothing(() -> {
            bodies.forEach(body -> assertRefused(buyer.post("/intents", body), 400, "invalid_json"));
            assertRefused(buyer.post("/intents"), 400, "missing_field");
            assertRefused(
                    buyer.post("/intents", INTENT.formatted("\"amount\":1,\"x\":\"" + "x".repeat(300_000) + "\"")),
                    413,
                    "body_too_large");
            assertRefused(
                    buyer.post(
                            "/intents",
                            INTENT.formatted("\"amount\":1,\"metadata\":{\"x\":\"" + "x".repeat(20_000) + "\"}")),
                    400,
                    "metadata_too_large");
            assertRefused(buyer.get("/no/such/route"), 404, "not_found");
        });
    }

    @Test
    void aBadOfferIsNamedByItsPlace() {
        Map<String, String> good = Deal.offer("a", "s", "5", "USD");
        Map<Object, String> fieldByOffers = Map.of(
                List.of(), "offers",
                List.of(good, good), "offers",
                List.of(good, "b"), "offers[1]",
                List.of(good, Deal.offer("b", "s", "0", "USD")), "offers[1].amount",
                List.of(Deal.offer("b", "s".repeat(129), "1", "USD")), "offers[0].sellerId",
                List.of(Deal.offer("b\u0000", "s", "1", "USD")), "offers[0].sellerOfferId",
                List.of(Deal.offer("b", "s", "1", "ZZZ")), "offers[0].currency");
        writesNothing(() -> fieldByOffers.forEach((offers, field) -> assertThat(market.service
                        .put("/orders/never", Map.of("buyerId", "b", "offers", offers))
                        .expect(400)
                        .json()
                        .path("field")
                        .asText())
                .isEqualTo(field)));
    }

    @Test
    void aTokenMustBeSignedAndCurrent() {
        Base64.Encoder base64 = Base64.getUrlEncoder().withoutPadding();
        String good = market.client.token("admin-1", "admin");
        String[] parts = good.split("\\.", -1);
        String otherClaims = market.client.token("someone", "user").split("\\.", -1)[1];
        Map<String, String> codeByToken = Map.of(
                base64.encodeToString("{\"alg\":\"none\"}".getBytes(UTF_8)) + "." + parts[1] + ".",
                "invalid_token",
                base64.encodeToString("{\"alg\":\"RS256\"}".getBytes(UTF_8)) + "." + parts[1] + "." + parts[2],
                "invalid_token",
                parts[0] + "." + otherClaims + "." + parts[2],
                "invalid_token",
                "garbage",
                "invalid_token",
                market.client.token(Map.of("sub", "b")),
                "invalid_token",
                market.client.token(Map.of("exp", 99_999_999_999L)),
                "invalid_token",
                market.client.token(Map.of("sub", "b", "exp", 1_000_000)),
                "token_expired");
        String body = INTENT.formatted("\"amount\":5");
        writesNothing(() -> {
            assertRefused(market.client.anonymous().post("/intents", body), 401, "missing_token");
            codeByToken.forEach((token, code) ->
                    assertRefused(market.client.withToken(token).post("/intents", body), 401, code));
        });
    }

    @Test
    void inputAsPeopleTypeItGivesTheSamePayment() {
        Deal deal = market.intent("100");
        String sloppy =
                "\uFEFF{\r\n \"purchaseRequestId\": \" %s \", \"sellerOfferId\": \"%s\u00a0\", \"amount\": \" 100.00 \", \"network\": \"BSC\", \"token\": \"usdt \", \"provider\": \"AMN.Scanner\", \"refundAddress\": \"\" }\r\n"
                        .formatted(deal.orderId, deal.offerId);

        assertThat(deal.buyer().post("/intents", sloppy).data()).isEqualTo(deal.intent);
        assertThat(text(deal.buyer().get("/" + deal.paymentId.toUpperCase(Locale.ROOT)), "id"))
                .isEqualTo(deal.paymentId);
    }

    @Test
    void aCallersMetadataComesBackUnchangedButCannotPoseAsOurs() {
        Deal deal = market.order("100");
        String metadata =
                "{\"note\":\"<b>سلام</b> \\ud83d\",\"big\":1e999999,\"exact\":0.10,\"priceVerified\":false,\"walletAddress\":\"0xbad\"}";
        JsonNode intent = deal.buyer()
                .post(
                        "/intents",
                        "{\"purchaseRequestId\":\"%s\",\"sellerOfferId\":\"%s\",\"metadata\":%s}"
                                .formatted(deal.orderId, deal.offerId, metadata))
                .data();

        Answer payment = deal.buyer().get("/" + intent.path("paymentId").asText());

        assertThat(payment.body())
                .contains("<b>سلام</b>", "\"big\":1E+999999", "\"exact\":0.10", "\"priceVerified\":true")
                .doesNotContain("0xbad");
    }

    @Test
    void noSpellingOfAProvidersKeyIsStored() {
        Map<String, String> forged = new HashMap<>(Map.of("providerName", "kept"));
        Stream.of(
                        "shkeeperData",
                        "SHKEEPER_URL",
                        "webhookPayload",
                        "Webhook-Payload",
                        "requestNetworkData",
                        "payoutType",
                        "price\u200bVerified")
                .forEach(key -> forged.put(key, "forged"));
        Deal deal = market.order("100").intend(Map.of("metadata", forged));

        deal.seller().put(deal.path(""), Map.of("metadata", forged)).expect(200);

        assertThat(market.admin.get(deal.path("/debug")).body())
                .contains("kept")
                .doesNotContain("forged");
    }

    @Test
    void eachViewerReadsOnlyTheirPartOfAPayment() {
        var metadata = Map.of("ipAddress", "203.0.113.9", "client", Map.of("User-Agent", "Lynx"), "gift", "For Mina");
        Deal deal = market.order("100").intend(Map.of("metadata", metadata));
        String hash = deal.pay("100");
        market.settle();
        deal.admin("adjustments", Map.of("from", "held", "to", "surplus", "amount", "5", "reason", "Goodwill"))
                .expect(200);
        deal.admin("dispute", Map.of("reason", "Suspected fraud")).expect(200);
        String[] device = {"203.0.113.9", "Lynx"};
        String[] partiesOnly = {"For Mina", "Goodwill", "Suspected fraud", "admin-1"};

        assertThat(deal.buyer().get(deal.path("")).body()).contains(device).contains(partiesOnly);
        assertThat(deal.payment().toString()).contains(device).contains(partiesOnly);
        for (String path : List.of(deal.path(""), "/user/" + deal.sellerId, "/export"))
            assertThat(deal.seller().get(path).body())
                    .as(path)
                    .contains(partiesOnly)
                    .doesNotContain(device);
        Caller sellerAsAdmin = market.client.as(deal.sellerId, "admin");
        assertThat(sellerAsAdmin.get(deal.path("/debug")).expect(200).body()).doesNotContain(device);
        var sellers = Map.of("metadata", Map.of("userAgent", "Mosaic"));
        assertThat(deal.seller().put(deal.path(""), sellers).body()).contains("Mosaic");
        assertThat(deal.buyer().get(deal.path("")).body()).doesNotContain("Mosaic");
        for (Answer answer : List.of(
                deal.link().get(deal.path("")),
                deal.link().get(deal.path("/checkout")),
                deal.link().put(deal.path(""), Map.of("transactionHash", hash)),
                deal.link().put("/decentralized/update", Map.of("paymentId", deal.paymentId)),
                deal.link().post("/decentralized/verify/" + deal.paymentId),
                deal.link().put(deal.path("/refund-address"), Map.of("address", deal.refundAddress))))
            assertThat(answer.expect(200).body())
                    .as(answer.request())
                    .doesNotContain(device)
                    .doesNotContain(partiesOnly);
        assertThat(deal.seller()
                        .get("/orders/" + deal.orderId)
                        .data()
                        .path("buyerId")
                        .asText())
                .isEqualTo(deal.buyerId);
        assertThat(deal.rival()
                        .get("/orders/" + deal.orderId)
                        .data()
                        .path("buyerId")
                        .isNull())
                .isTrue();
    }

    @Test
    void aPaymentLinkOpensOnePaymentAndCannotRedirectARefund() {
        Deal deal = market.intent("100");
        Deal other = market.intent("100");

        deal.link().get(deal.path("")).expect(200);
        deal.link()
                .put(deal.path("/refund-address"), Map.of("address", deal.refundAddress))
                .expect(200);

        assertRefused(
                deal.link().put(deal.path("/refund-address"), Map.of("address", other.refundAddress)),
                403,
                "forbidden");
        assertRefused(deal.link().post(deal.path("/cancel")), 403, "forbidden");
        assertRefused(deal.link().post(deal.path("/deliver")), 403, "forbidden");
        assertRefused(deal.link().get(other.path("")), 404, "not_found");
        assertRefused(deal.link().get(other.path("/checkout")), 404, "not_found");
        assertRefused(deal.link().get("/orders/" + deal.orderId), 404, "not_found");
    }

    private static void writesNothing(Runnable requests) {
        market.client.awaitIdle();
        var before = market.everythingStored();
        requests.run();
        assertThat(market.everythingStored()).isEqualTo(before);
    }
}
