package dev.holdfast.e2e;

import static dev.holdfast.e2e.Deal.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.SandboxOptions;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Payouts that bypass the Teller. They depend on the wallet's nonce, so these tests have a wallet to themselves. */
class PlainPayoutTest {
    private static final Map<String, String> PLAIN =
            Map.of("method", "admin_wallet", "reason", "The Teller is not approved yet");
    private static Market market;

    @BeforeAll
    static void start() {
        market = Market.start(SandboxOptions.temporary());
    }

    @AfterAll
    static void stop() {
        market.close();
    }

    @Test
    void aPlainTransferNeedsAReasonNamesItsNonceAndSettlesFromItsLog() {
        Deal deal = market.releasable("100");
        assertRefused(deal.admin("release", Map.of("method", "admin_wallet")), 400, "missing_field");
        Map<String, String> payout = new HashMap<>(Map.of(
                "purchaseRequestId",
                deal.orderId,
                "receiverWalletAddress",
                deal.refundAddress,
                "amount",
                "100",
                "reason",
                "By hand"));
        assertRefused(market.admin.post("/decentralized/admin-payout", payout), 409, "destination_unverified");
        payout.put("receiverWalletAddress", deal.payoutAddress);

        JsonNode instruction =
                market.admin.post("/decentralized/admin-payout", payout).data();
        String hash = market.sign(instruction);
        market.settle();

        assertThat(Long.decode(market.bsc
                        .rpc("eth_getTransactionByHash", hash)
                        .path("nonce")
                        .asText()))
                .isEqualTo(instruction.path("nonce").asLong());
        deal.assertBalances("released 97.5, fees 2.5");
        assertThat(deal.sellerBalance()).isEqualTo("97.5");
    }

    @Test
    void onlyTheRightTransferMadeAfterTheInstructionSettlesItAndOnlyOne() {
        Deal deal = market.releasable("100");
        String escrow = market.bsc.escrow();
        String tooEarly = Market.transfer(market.bsc, "USDT", escrow, deal.refundAddress, "10");
        Map<String, String> ten = new HashMap<>(PLAIN);
        ten.put("amount", "10");
        JsonNode first = deal.admin("refund", ten).data();
        JsonNode twin = deal.admin("refund", ten).data();
        List<String> wrong = List.of(
                tooEarly,
                Market.transfer(market.bsc, "USDC", escrow, deal.refundAddress, "10"),
                Market.transfer(market.bsc, "USDT", escrow, deal.refundAddress, "9.99"),
                Market.transfer(market.bsc, "USDT", escrow, deal.payoutAddress, "10"),
                Market.transfer(market.bsc, "USDT", market.bsc.account(2), deal.refundAddress, "10"));
        market.settle();
        wrong.forEach(hash -> assertRefused(deal.admin("refund/confirm", Map.of("txHash", hash)), 422, "tx_mismatch"));
        deal.assertBalances("releasable 80, refunding 20");

        String hash = market.sign(first);
        market.settle();
        deal.admin("refund/confirm", Map.of("txHash", hash)).expect(200);
        deal.assertBalances("releasable 80, refunding 10, refunded 10");

        market.sign(twin);
        market.settle();
        deal.assertBalances("releasable 80, refunded 20");
    }

    @Test
    void cancellingFreesTheMoneyOnceTheNonceIsFinallySpentOnSomethingElse() {
        Deal deal = market.releasable("100");
        JsonNode instruction = deal.admin("release", PLAIN).data();
        JsonNode cancelling =
                market.admin.post(Market.pathOf(instruction) + "/cancel").data();
        market.after(Duration.ofDays(3));
        deal.assertBalances("releasing 100");

        market.sign(cancelling);
        market.poll();
        deal.assertBalances("releasing 100");
        market.settle();

        deal.assertBalances("releasable 100");
        assertThat(deal.sellerBalance()).isEqualTo("0");
    }

    @Test
    void aNonceSpentOnThePayoutItselfFreesNothing() {
        Deal deal = market.releasable("100");
        JsonNode instruction = deal.admin("release", PLAIN).data();
        market.admin.post(Market.pathOf(instruction) + "/cancel").expect(200);

        market.sign(instruction);
        market.settle();

        deal.assertBalances("released 97.5, fees 2.5");
    }

    @Test
    void onlyASecondAdminCanOverride() {
        Deal deal = market.releasable("100");
        JsonNode instruction = deal.admin("release", PLAIN).data();
        String cancel = Market.pathOf(instruction) + "/cancel";
        Map<String, Object> override = Map.of("override", true, "reason", "Never signed");
        assertRefused(
                market.admin.post("/instructions/batch", Map.of("instructionIds", List.of(instruction.path("id")))),
                409,
                "not_batchable");
        market.admin.post(cancel).expect(200);
        assertRefused(market.admin.post(cancel, override), 403, "second_admin_required");

        market.secondAdmin.post(cancel, override).expect(200);

        deal.assertBalances("releasable 100");
    }
}
