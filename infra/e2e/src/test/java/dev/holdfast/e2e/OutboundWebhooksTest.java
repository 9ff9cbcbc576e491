package dev.holdfast.e2e;

import static dev.holdfast.e2e.Deal.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.standardwebhooks.Webhook;
import com.standardwebhooks.exceptions.WebhookVerificationException;
import dev.holdfast.e2e.OutboundReceiver.Received;
import dev.holdfast.sandbox.SandboxOptions;
import dev.holdfast.sandbox.client.Caller;
import dev.holdfast.sandbox.client.Listener;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class OutboundWebhooksTest {
    private static final String OLD_SECRET = secret("the secret that is on its way out");
    private static final String NEW_SECRET = secret("the secret that takes over from it");

    @AutoClose
    private static final OutboundReceiver marketplace = new OutboundReceiver();

    @AutoClose
    private static final Market market = Market.start(
            "MarketplaceWebhookUrl", marketplace.url(), "MarketplaceWebhookSecret", NEW_SECRET + "," + OLD_SECRET);

    @AfterEach
    void recover() {
        marketplace.answer = request -> 204;
    }

    /** First, because the library holds timestamps against the machine's clock, which the others leave behind. */
    @Test
    @Order(1)
    void theBackendHearsOfAFundedOrderOncePerEventAndCanVerifyEach() throws Exception {
        Deal deal = market.intent("100");
        try (Listener buyer = deal.buyer().listen()) {
            deal.paid("100");

            List<Received> hooks = marketplace.about(deal).stream()
                    .filter(hook -> !hook.body().contains("processing"))
                    .toList();
            assertThat(hooks)
                    .map(Received::type)
                    .containsExactly(
                            "payment-created",
                            "payment-update",
                            "seller-offer-update",
                            "seller-offer-update",
                            "new-notification",
                            "new-notification",
                            "chat-requested",
                            "purchase-request-update",
                            "new-notification",
                            "new-notification");
            for (Received hook : hooks) {
                new Webhook(NEW_SECRET).verify(hook.body(), hook.headers());
                new Webhook(OLD_SECRET).verify(hook.body(), hook.headers());
                assertThatThrownBy(() -> new Webhook(NEW_SECRET).verify(hook.body() + " ", hook.headers()))
                        .isInstanceOf(WebhookVerificationException.class);
            }
            assertThat(hooks)
                    .map(hook -> hook.header("webhook-id"))
                    .doesNotHaveDuplicates()
                    .contains(buyer.await("new-notification").path("id").asText());
            JsonNode chat = hooks.get(6).json().path("data");
            assertThat(chat.path("buyerId").asText()).isEqualTo(deal.buyerId);
            assertThat(chat.path("sellerId").asText()).isEqualTo(deal.sellerId);
        }
    }

    @Test
    @Order(2)
    void anIdInAnyScriptIsSignedAsItIsSent() throws Exception {
        Deal deal = new Deal(market);
        deal.intend(Map.of("purchaseRequestId", "template-checkout-سفارش-✓", "amount", "9", "sellerId", "s"));
        market.client.awaitIdle();

        Received hook = marketplace.received.get(marketplace.received.size() - 1);
        assertThat(hook.body()).contains("سفارش-✓");
        new Webhook(NEW_SECRET).verify(hook.body(), hook.headers());
    }

    @Test
    void aRefusedWebhookIsSentAgainWhenItIsDueWithTheSameIdAndBody() {
        Deal deal = refusedWith(500);
        market.client.run("webhook-retries");
        assertThat(marketplace.about(deal)).hasSize(1);

        marketplace.answer = request -> 200;
        retryAfter(Duration.ofSeconds(61));
        retryAfter(Duration.ofMinutes(10));

        List<Received> hooks = marketplace.about(deal);
        assertThat(hooks).hasSize(2);
        assertThat(hooks.get(1).body()).isEqualTo(hooks.get(0).body());
        assertThat(hooks.get(1).header("webhook-id")).isEqualTo(hooks.get(0).header("webhook-id"));
        assertThat(hooks.get(1).header("webhook-timestamp"))
                .isNotEqualTo(hooks.get(0).header("webhook-timestamp"));
        assertThat(logged(deal).path("state").asText()).isEqualTo("delivered");
        assertThat(logged(deal).path("attempts").findValuesAsText("status")).containsExactly("500", "200");
    }

    @Test
    void afterThreeDaysItIsGivenUpAndAnOperatorCanStillSendIt() {
        Deal deal = refusedWith(503);
        retryAfter(Duration.ofHours(71));
        assertThat(logged(deal).path("state").asText()).isEqualTo("pending");
        retryAfter(Duration.ofHours(1));
        retryAfter(Duration.ofHours(9));
        assertThat(marketplace.about(deal)).hasSize(3);
        assertThat(market.admin.get("/webhooks/outbound?state=failed").data()).containsExactly(logged(deal));

        marketplace.answer = request -> 204;
        Caller operator = market.admin.header("Idempotency-Key", "once");
        JsonNode sent = operator.post(pathOf(deal) + "/redeliver").data();

        assertThat(sent.path("state").asText()).isEqualTo("delivered");
        assertThat(sent.at("/attempts/3/redeliveredBy").asText()).isEqualTo("admin-1");
        assertThat(operator.post(pathOf(deal) + "/redeliver").data()).isEqualTo(sent);
        assertThat(marketplace.about(deal)).hasSize(4);
        assertRefused(operator.post(pathOf(announced()) + "/redeliver"), 409, "idempotency_mismatch");
    }

    @Test
    void aRedirectIsAFailureAndIsNotFollowed() {
        Deal deal = refusedWith(307);

        assertThat(marketplace.about(deal)).map(Received::path).containsExactly("/hooks");
        assertThat(logged(deal).path("state").asText()).isEqualTo("pending");
        marketplace.answer = request -> 204;
        retryAfter(Duration.ofMinutes(2));
    }

    @Test
    void aHangingMarketplaceIsTimedOutAndSocketsStillHear() {
        CompletableFuture<Integer> never = new CompletableFuture<>();
        marketplace.answer = request -> never.join();
        Deal deal = market.order("100");
        try (Listener admin = market.admin.listen()) {
            deal.intend(Map.of());
            admin.await("payment-created");
            market.client.awaitIdle();

            assertThat(logged(deal).at("/attempts/0/error").asText()).isEqualTo("No answer in time");
        } finally {
            never.complete(204);
        }
        retryAfter(Duration.ofMinutes(2));
        assertThat(logged(deal).path("state").asText()).isEqualTo("delivered");
    }

    @Test
    void theLogPagesBackAcrossDays() {
        announced();
        market.after(Duration.ofDays(1));
        announced();
        List<String> ids = new ArrayList<>();
        for (String cursor = ""; cursor != null; ) {
            JsonNode page = market.admin
                    .get("/webhooks/outbound?limit=3&cursor=" + cursor)
                    .expect(200)
                    .json();
            page.path("data").forEach(delivery -> ids.add(delivery.path("id").asText()));
            cursor = page.path("nextCursor").textValue();
        }

        assertThat(ids)
                .isSortedAccordingTo(Comparator.reverseOrder())
                .containsExactlyInAnyOrderElementsOf(marketplace.received.stream()
                        .map(hook -> hook.header("webhook-id"))
                        .collect(Collectors.toSet()));
    }

    @Test
    void theLogNamesBadInput() {
        assertRefused(market.admin.get("/webhooks/outbound/evt_1"), 404, "not_found");
        assertRefused(market.admin.get("/webhooks/outbound?state=lost"), 400, "invalid_field");
        assertRefused(market.admin.get("/webhooks/outbound?cursor=x"), 400, "invalid_field");
    }

    @Test
    void withoutAUrlNothingIsQueued() {
        Market plain = Market.shared();
        plain.intent("1");
        plain.client.awaitIdle();

        assertThat(plain.admin.get("/webhooks/outbound").data().toString()).isEqualTo("[]");
    }

    @Test
    void aUrlThatIsSetLaterHearsWhatFollowsAndNoOldNews(@TempDir Path data) throws IOException {
        SandboxOptions options = SandboxOptions.temporary().withData(data);
        Deal deal;
        try (Market without = Market.start(options)) {
            deal = without.intent("100");
            without.client.run("webhook-retries");
        }

        try (OutboundReceiver later = new OutboundReceiver();
                Market with = Market.start(options.withParameter("MarketplaceWebhookUrl", later.url())
                        .withParameter("MarketplaceWebhookSecret", NEW_SECRET))) {
            deal.market = with;
            deal.pay("100");
            with.settle();

            assertThat(later.about(deal))
                    .extracting(Received::type)
                    .contains("payment-update", "chat-requested")
                    .doesNotContain("payment-created");
        }
    }

    /** An order whose only event so far is {@code payment-created}. */
    private static Deal announced() {
        market.settle();
        Deal deal = market.intent("100");
        market.client.awaitIdle();
        return deal;
    }

    private static Deal refusedWith(int status) {
        market.settle();
        Deal deal = market.order("100");
        marketplace.answer = hook -> hook.isAbout(deal) ? status : 204;
        deal.intend(Map.of());
        market.client.awaitIdle();
        return deal;
    }

    private static void retryAfter(Duration time) {
        market.client.advanceClock(time);
        market.client.run("webhook-retries");
    }

    private static String pathOf(Deal deal) {
        return "/webhooks/outbound/" + marketplace.about(deal).get(0).header("webhook-id");
    }

    private static JsonNode logged(Deal deal) {
        return market.admin.get(pathOf(deal)).data();
    }

    private static String secret(String text) {
        return "whsec_" + Base64.getEncoder().encodeToString(text.getBytes(UTF_8));
    }
}
