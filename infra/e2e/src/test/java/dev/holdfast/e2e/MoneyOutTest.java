package dev.holdfast.e2e;

import static dev.holdfast.e2e.Answers.texts;
import static dev.holdfast.e2e.Deal.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.client.Answer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** The payout queue, on the Teller and past it. */
class MoneyOutTest {
    private static final Duration PAST_THE_DEADLINE = Duration.ofHours(25);

    @AutoClose
    private static final Market market = Market.start();

    @Test
    void splittingAPayoutDoesNotDodgeTheSecondAdmin() {
        Deal deal = market.releasable("1200");
        JsonNode first = deal.admin("release", Map.of("amount", "600")).data();
        JsonNode second = deal.release();
        assertThat(second.path("state").asText()).isEqualTo("awaiting_approval");
        assertThat(second.path("transactions")).isEmpty();
        assertRefused(market.admin.post(Market.pathOf(second) + "/approve"), 403, "second_admin_required");

        market.sign(market.secondAdmin.post(Market.pathOf(second) + "/approve").data());
        market.sign(first);
        market.settle();

        JsonNode settled = market.current(second);
        assertThat(texts(settled, "createdBy", "approvedBy", "signer"))
                .containsExactly("admin-1", "admin-2", market.bsc.escrow());
        deal.assertBalances("released 1170, fees 30");
        assertThat(deal.sellerBalance()).isEqualTo("1170");
    }

    @Test
    void anOverdueInstructionFailsAndItsOldTransactionsPayNothing() {
        Deal deal = market.releasable("100");
        JsonNode instruction = deal.release();
        market.after(PAST_THE_DEADLINE);
        assertThat(market.stateOf(instruction)).isEqualTo("failed");

        market.sign(instruction);
        market.sign(deal.refund());
        market.settle();

        deal.assertBalances("refunded 100");
        assertThat(List.of(deal.sellerBalance(), deal.refundBalance())).containsExactly("0", "100");
    }

    @Test
    void aBatchPaysEachInstructionOnceEvenIfOneWasSentAlone() {
        List<Deal> deals = List.of(market.releasable("100"), market.releasable("40"), market.releasable("8"));
        List<JsonNode> instructions = List.of(
                deals.get(0).release(), deals.get(1).refund(), deals.get(2).release());
        JsonNode batch = market.batch(instructions).data();

        market.sign(instructions.get(2));
        market.sign(batch);
        market.settle();

        assertThat(batch.path("transactions")).as("one approval and one payout").hasSize(2);
        assertThat(instructions).map(market::stateOf).containsOnly("settled");
        assertThat(List.of(
                        deals.get(0).sellerBalance(),
                        deals.get(1).refundBalance(),
                        deals.get(2).sellerBalance()))
                .containsExactly("97.5", "40", "7.8");
    }

    @Test
    void aDisputeHoldsTheMoneyUntilAnAdminDividesIt() {
        Deal deal = market.funded("100").withAddresses();
        deal.seller()
                .post(deal.path("/dispute"), Map.of("reason", "No answer from the buyer"))
                .expect(200);
        deal.assertBalances("disputed 100");
        Stream.of("release", "refund", "deliver")
                .forEach(action -> assertRefused(deal.admin(action, Map.of()), 409, "dispute_open"));
        Function<String, Answer> resolve = toBuyer ->
                deal.admin("dispute/resolve", Map.of("sellerAmount", "60", "buyerAmount", toBuyer, "reason", "Photos"));
        assertRefused(resolve.apply("39"), 400, "amount_mismatch");

        resolve.apply("40").expect(200);
        market.sign(deal.refund());
        market.sign(deal.release());
        market.settle();

        assertThat(deal.standing()).isEqualTo("released/released");
        deal.assertBalances("released 58.5, refunded 40, fees 1.5");
        assertThat(List.of(deal.sellerBalance(), deal.refundBalance())).containsExactly("58.5", "40");
    }

    @Test
    void anAdjustmentNamesItsActorAndCannotCreateMoney() {
        Deal deal = market.funded("100");
        assertRefused(
                deal.admin(
                        "adjustments", Map.of("from", "outside", "to", "surplus", "amount", "5", "reason", "A gift")),
                409,
                "exceeds_balance");

        deal.admin("adjustments", Map.of("from", "held", "to", "surplus", "amount", "5", "reason", "Agreed discount"))
                .expect(200);

        JsonNode entry = deal.buyer().get(deal.path("/ledger")).data().at("/entries/1");
        assertThat(List.of(entry.path("actor").asText(), entry.path("reason").asText()))
                .containsExactly("admin-1", "Agreed discount");
        deal.assertBalances("held 95, surplus 5");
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
    void onlyASecondAdminCanOverrideAPlainPayout() {
        Deal deal = market.releasable("100");
        JsonNode instruction = deal.admin("release", Map.of("method", "admin_wallet", "reason", "By hand"))
                .data();
        String cancel = Market.pathOf(instruction) + "/cancel";
        Map<String, Object> override = Map.of("override", true, "reason", "Never signed");
        assertRefused(market.batch(List.of(instruction)), 409, "not_batchable");
        market.admin.post(cancel).expect(200);
        assertRefused(market.admin.post(cancel, override), 403, "second_admin_required");

        market.secondAdmin.post(cancel, override).expect(200);

        deal.assertBalances("releasable 100");
    }
}
