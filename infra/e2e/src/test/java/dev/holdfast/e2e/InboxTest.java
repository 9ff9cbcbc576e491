package dev.holdfast.e2e;

import static dev.holdfast.e2e.Answers.first;
import static dev.holdfast.e2e.Answers.texts;
import static dev.holdfast.e2e.Deal.assertRefused;
import static dev.holdfast.sandbox.providers.Ids.hmac;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.client.Answer;
import dev.holdfast.sandbox.client.Caller;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Webhooks that are made by hand, against a stack in the middle of rotating its secrets. */
class InboxTest {

    @AutoClose
    private static final Market market = Market.start(
            "RequestNetworkPreviousWebhookSecret",
            "old-request",
            "ShkeeperPreviousApiKey",
            "old-key",
            "ShkeeperWebhookSecret",
            "relay-secret");

    @Test
    void aBadOrMissingSignatureIs401AndWritesNothing() {
        String body = "{\"external_id\":\"x\",\"status\":\"PAID\"}";
        String apiKey = market.sandbox.info().shkeeper().apiKey();
        Caller anyone = market.client.anonymous();
        var before = market.everythingStored();

        List<Caller> impostors = List.of(
                anyone,
                market.admin,
                anyone.header("X-Shkeeper-Api-Key", apiKey),
                market.asShkeeper("wrong", market.now(), body),
                market.asShkeeper(apiKey, market.now() - 400, body),
                market.asShkeeper(apiKey, market.now(), body + " "),
                anyone.header("x-signature", hmac(apiKey, body)),
                anyone.header("x-request-network-signature", hmac("wrong", body)));
        for (String path : List.of("/shkeeper/webhook", "/shkeeper/payout/webhook", "/request-network/webhook")) {
            impostors.forEach(impostor -> assertRefused(impostor.post(path, body), 401, "invalid_signature"));
        }

        assertThat(market.everythingStored()).isEqualTo(before);
    }

    @Test
    void bothSecretsOfARotationAndEveryAgreedHeaderAreAcceptedOverTheRawBytes() {
        String body = "{ \"event\" : \"compliance.updated\", \"name\": \"Zoë\" }\n";
        Caller anyone = market.client.anonymous();

        for (String secret :
                List.of("old-request", market.sandbox.info().requestNetwork().webhookSecret())) {
            anyone.header("x-request-network-signature", hmac(secret, body))
                    .post("/request-network/webhook", body)
                    .expect(200);
            anyone.header("x-request-network-signature", hmac(secret, body))
                    .header("Content-Type", "application/octet-stream")
                    .post("/request-network/webhook", body)
                    .expect(200);
        }
        market.asShkeeper("old-key", market.now(), body)
                .post("/shkeeper/webhook", body)
                .expect(202);
        for (String header :
                List.of("x-shkeeper-signature", "x-signature", "signature", "x-hub-signature", "x-hub-signature-256")) {
            anyone.header(header, "sha256=" + hmac("relay-secret", body))
                    .post("/shkeeper/webhook", body)
                    .expect(202);
        }
        market.client.awaitIdle();

        assertThat(market.everythingStored().toString()).doesNotContain("old-key", "relay-secret");
    }

    @Test
    void aSignedCallbackProvesNothingOnAChainThatWeRead() {
        Deal deal = market.order("100").intend(Map.of("provider", "shkeeper"));

        market.shkeeperCallsBack(callback(deal.paymentId, "BNB-USDT", "0x" + "cd".repeat(32)));

        deal.assertBalances("");
        assertThat(market.admin
                        .get(deal.path("/debug"))
                        .data()
                        .path("deliveries")
                        .findValuesAsText("outcome"))
                .containsExactly("unproven");
        // Our nodes may only be behind, and SHKeeper will not call again.
        assertThat(market.admin.get("/webhooks/deliveries?waiting=true").data().findValuesAsText("paymentId"))
                .contains(deal.paymentId);
    }

    @Test
    void elsewhereASignedCallbackCountsOnlyIfTheInvoiceListsItToo() {
        Deal deal = market.order("100").intend(Map.of("provider", "shkeeper", "network", "tron"));

        market.shkeeperCallsBack(callback(deal.paymentId, "USDT", "12".repeat(32)));

        assertThat(deal.standing()).isEqualTo("pending/unfunded");
    }

    @Test
    void aCallbackCannotFundAPaymentOfAnotherRail() {
        Deal deal = market.intent("100");

        market.shkeeperCallsBack(callback(deal.paymentId, "USDT", "ef".repeat(32)));

        assertThat(deal.funds().path("otherAssets")).isEmpty();
        assertThat(deal.commits()).isEqualTo(2);
    }

    @Test
    void aDeliveryThatMatchesNothingIsKeptTriedAgainAndCanBeReplayed() {
        String body = callback("not-imported-yet", "USDT", "ab".repeat(32));
        market.shkeeperCallsBack(body);
        String path = "/webhooks/deliveries/"
                + first(
                                market.admin
                                        .get("/webhooks/deliveries?waiting=true")
                                        .data()
                                        .valueStream(),
                                "providerPaymentId",
                                "not-imported-yet")
                        .path("id")
                        .asText();

        market.client.advanceClock(Duration.ofMinutes(1));
        market.client.run("reconciler");
        market.admin.post(path + "/replay").expect(200);
        market.client.awaitIdle();

        JsonNode delivery = market.admin.get(path).data();
        assertThat(texts(delivery, "outcome", "attempts", "payload")).containsExactly("unmatched", "3", body);
    }

    @Test
    void aDeliveryThatCannotBeStoredIsAnswered503(@TempDir Path folder) throws IOException {
        try (Market denied = Market.start(
                Market.editedTemplate(folder, "Action: dynamodb:PutItem\n", "Action: dynamodb:GetItem\n"))) {
            Answer answer = denied.client
                    .anonymous()
                    .header(
                            "x-request-network-signature",
                            hmac(denied.sandbox.info().requestNetwork().webhookSecret(), "{}"))
                    .post("/request-network/webhook", "{}");

            assertRefused(answer, 503, "storage_unavailable");
        }
    }

    private static String callback(String externalId, String crypto, String txid) {
        return """
                {"external_id":"%s","crypto":"%s","status":"PAID","paid":true,"transactions":[{"txid":"%s","crypto":"%s","amount_crypto":"102","trigger":true}]}""".formatted(externalId, crypto, txid, crypto);
    }
}
