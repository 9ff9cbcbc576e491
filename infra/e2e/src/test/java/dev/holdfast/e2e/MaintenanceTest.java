package dev.holdfast.e2e;

import static dev.holdfast.e2e.Answers.texts;
import static dev.holdfast.e2e.Deal.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.client.Answer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class MaintenanceTest {

    @AutoClose
    private static final Market market = Market.start();

    @Test
    void aManualRecordIsUnfundedWhateverItsAuthorSays() {
        Deal deal = new Deal(market);
        var body = deal.withParties(Map.of(
                "status",
                "completed",
                "amount",
                Map.of("amount", 12.5, "currency", "USDC"),
                "blockchain",
                Map.of("network", "ethereum", "transactionHash", "0x" + "77".repeat(32))));

        JsonNode payment = market.service.post("", body).expect(201).json();
        deal.paymentId = payment.path("id").asText();

        assertThat(market.service.post("", body).expect(201).json()).isEqualTo(payment);
        assertThat(texts(payment, "provider", "metadata/createdVia", "blockchain/token"))
                .containsExactly("manual", "manual", "USDC");
        assertThat(deal.standing()).isEqualTo("pending/unfunded");
        assertRefused(deal.admin("release", Map.of()), 409, "not_funded");
    }

    @Test
    void cleanupExpiresOnlyWhatTheChainShowsUnpaidAndDeletesNothing() {
        market.after(Duration.ofHours(2));
        Deal unpaid = market.intent("100");
        Deal paid = market.intent("100");
        paid.pay("100");
        market.client.advanceClock(Duration.ofHours(2));
        market.bsc.mine(16);

        assertThat(market.admin
                        .post("/payments/cleanup-pending")
                        .expect(200)
                        .json()
                        .path("deletedCount")
                        .asInt())
                .isEqualTo(1);

        assertThat(List.of(unpaid.standing(), paid.standing())).containsExactly("failed/cancelled", "completed/funded");
    }

    @Test
    void autoFetchFindsTheTransactionsOfOpenPayments() {
        market.after(Duration.ofHours(2));
        Deal deal = market.intent("100");
        String hash = deal.pay("100");
        market.bsc.mine(16);

        assertThat(market.admin.post("/payments/auto-fetch-missing").expect(200).body())
                .contains(hash);

        deal.assertBalances("held 100");
    }

    @Test
    void anyPageMayReadTheWidgetsConfiguration() {
        Answer answer = market.client
                .anonymous()
                .header("Origin", "https://anywhere.example")
                .get("/shkeeper/config")
                .expect(200);

        assertThat(answer.header("access-control-allow-origin")).isEqualTo("*");
        assertThat(answer.json().path("accept").findValuesAsText("receiver"))
                .hasSize(4)
                .containsOnly(market.bsc.escrow());
    }
}
