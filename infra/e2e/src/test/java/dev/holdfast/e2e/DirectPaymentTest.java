package dev.holdfast.e2e;

import static dev.holdfast.e2e.Deal.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.SandboxOptions;
import dev.holdfast.sandbox.client.Answer;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Transfers straight to the shared escrow wallet, where only a signature says whose they are. */
class DirectPaymentTest {
    private final Market market = Market.shared();
    private final String wallet = market.bsc.account(3);

    @Test
    void aWalletThatSignedFirstIsCreditedByThePoller() {
        Deal deal = market.order("101");
        JsonNode saved = save(deal, "101", Map.of());
        sign(deal, saved, wallet).expect(200);

        payEscrow("101");
        market.poll();
        assertThat(market.client
                        .anonymous()
                        .get("/decentralized/status/" + deal.paymentId)
                        .data()
                        .path("status")
                        .asText())
                .isEqualTo("processing");
        market.settle();

        deal.assertBalances("held 101");
        market.sign(deal.withAddresses().refund());
        market.settle();
        assertThat(deal.refundBalance()).isEqualTo("101");
    }

    @Test
    void aTransferGoesToWhoeverItsSenderSignsForAndOnlyOnce() {
        String hash = payEscrow("102");
        market.settle();
        Deal thief = market.order("102");
        JsonNode stolen = save(thief, "102", Map.of("transactionHash", hash));
        assertRefused(sign(thief, stolen, market.bsc.account(4)), 422, "bad_signature");

        Deal honest = market.order("102");
        JsonNode saved = save(honest, "102", Map.of("transactionHash", hash));
        assertRefused(sign(honest, stolen, wallet), 422, "bad_signature");
        assertThat(sign(honest, saved, wallet).data().path("status").asText()).isEqualTo("completed");

        Deal again = market.order("102");
        sign(again, save(again, "102", Map.of("transactionHash", hash)), wallet).expect(200);
        assertRefused(verify(again, hash), 422, "tx_mismatch");
        again.buyer().post(again.path("/cancel")).expect(200);

        thief.assertBalances("");
        again.assertBalances("");
        honest.assertBalances("held 102");
        assertThat(market.admin.get("/review").body()).doesNotContain(hash);
    }

    @Test
    void anUnsignedTransferWaitsForAnAdmin() {
        String hash = Market.transfer(market.bsc, "USDT", market.bsc.account(5), market.bsc.escrow(), "103");
        Deal deal = market.order("103");
        save(deal, "103", Map.of("transactionHash", hash));
        market.settle();
        assertThat(verify(deal, hash).data().path("status").asText()).isEqualTo("pending");
        assertThat(market.admin.post("/decentralized/verify-all-pending").data().findValuesAsText("paymentId"))
                .contains(deal.paymentId);
        assertThat(market.admin.get("/review").body()).contains(hash);
        deal.assertBalances("");

        deal.admin("accept", Map.of("reason", "The exchange's withdrawal slip matches"))
                .expect(200);

        deal.assertBalances("held 103");
        assertThat(market.admin.get("/review").body()).doesNotContain(hash);
    }

    @Test
    void notEvenAnAdminCanClaimASweep() {
        Deal swept = market.releasable("104");
        String sweep = market.sign(swept.release());
        market.settle();
        Deal deal = market.order("104");
        save(deal, "104", Map.of());

        assertRefused(verify(deal, sweep), 422, "tx_mismatch");
        assertRefused(
                deal.admin("accept", Map.of("transactionHash", sweep, "reason", "It looks right")), 422, "tx_mismatch");
        deal.assertBalances("");
    }

    @Test
    void aTransferFromBeforeTheDeploymentCountsForNothing() {
        try (Market fresh = Market.start(SandboxOptions.temporary())) {
            String hash = Market.transfer(fresh.bsc, "USDT", wallet, fresh.bsc.escrow(), "105");
            fresh.settle();
            Deal deal = fresh.order("105");

            sign(deal, save(deal, "105", Map.of("transactionHash", hash)), wallet)
                    .expect(200);

            assertRefused(verify(deal, hash), 422, "tx_mismatch");
            deal.assertBalances("");
        }
    }

    private String payEscrow(String amount) {
        return Market.transfer(market.bsc, "USDT", wallet, market.bsc.escrow(), amount);
    }

    private static JsonNode save(Deal deal, String amount, Map<String, String> more) {
        Map<String, String> body =
                new HashMap<>(Map.of("purchaseRequestId", deal.orderId, "buyerId", deal.buyerId, "amount", amount));
        body.putAll(more);
        JsonNode saved = deal.buyer().post("/decentralized/save", body).data();
        deal.paymentId = saved.path("id").asText();
        return saved;
    }

    private static Answer sign(Deal deal, JsonNode saved, String signer) {
        return deal.buyer()
                .put(
                        "/decentralized/update",
                        Map.of(
                                "paymentId",
                                deal.paymentId,
                                "signature",
                                deal.chain()
                                        .personalSign(
                                                signer,
                                                saved.path("claimMessage").asText())));
    }

    private static Answer verify(Deal deal, String hash) {
        return deal.buyer().post("/verify", Map.of("paymentId", deal.paymentId, "transactionHash", hash));
    }
}
