package dev.holdfast.e2e;

import static dev.holdfast.e2e.Answers.text;
import static dev.holdfast.e2e.Deal.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Transfers straight to the shared escrow wallet, where only a signature says whose they are. */
class DirectPaymentTest {

    @AutoClose
    private static final Market market = Market.start();

    private final String wallet = market.bsc.account(3);

    /** Transfers from before the first scan count for nothing. */
    @BeforeAll
    static void startScanning() {
        market.settle();
    }

    @Test
    void aWalletThatSignedFirstIsCreditedByThePoller() {
        Deal deal = market.order("101");
        JsonNode saved = deal.saveDirect(Map.of("amount", "101"));
        deal.signClaim(saved, wallet).expect(200);

        payEscrow("101");
        market.poll();
        assertThat(text(market.client.anonymous().get("/decentralized/status/" + deal.paymentId), "status"))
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
        JsonNode stolen = thief.saveDirect(Map.of("amount", "102", "transactionHash", hash));
        assertRefused(thief.signClaim(stolen, market.bsc.account(4)), 422, "bad_signature");

        Deal honest = market.order("102");
        JsonNode saved = honest.saveDirect(Map.of("amount", "102", "transactionHash", hash));
        assertRefused(honest.signClaim(stolen, wallet), 422, "bad_signature");
        assertThat(text(honest.signClaim(saved, wallet), "status")).isEqualTo("completed");

        Deal again = market.order("102");
        again.signClaim(again.saveDirect(Map.of("amount", "102", "transactionHash", hash)), wallet)
                .expect(200);
        assertRefused(again.verify(hash), 422, "tx_mismatch");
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
        deal.saveDirect(Map.of("amount", "103", "transactionHash", hash));
        market.settle();
        assertThat(text(deal.verify(hash), "status")).isEqualTo("pending");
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
        deal.saveDirect(Map.of("amount", "104"));

        assertRefused(deal.verify(sweep), 422, "tx_mismatch");
        assertRefused(
                deal.admin("accept", Map.of("transactionHash", sweep, "reason", "It looks right")), 422, "tx_mismatch");
        deal.assertBalances("");
    }

    private String payEscrow(String amount) {
        return Market.transfer(market.bsc, "USDT", wallet, market.bsc.escrow(), amount);
    }
}
