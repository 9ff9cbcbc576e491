package dev.holdfast.e2e;

import static dev.holdfast.e2e.Deal.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The payout queue, on the Teller. */
class MoneyOutTest {
    private static final Duration PAST_THE_DEADLINE = Duration.ofHours(25);

    private final Market market = Market.shared();

    @Test
    void partOfAnOrderIsRefundedAndTheRestReleasedWithoutAnyoneConfirming() {
        Deal deal = market.releasable("100");
        market.sign(deal.admin("refund", Map.of("amount", 20)).data());
        market.settle();
        assertThat(deal.standing()).isEqualTo("completed/partially_refunded");
        assertRefused(deal.admin("release", Map.of("amount", "80.01")), 409, "exceeds_balance");

        market.sign(market.admin
                .post("/shkeeper" + deal.path("/release"), Map.of("amount", "30"))
                .data());
        market.sign(deal.release());
        market.settle();

        deal.assertBalances("released 78, refunded 20, fees 2");
        assertThat(List.of(deal.sellerBalance(), deal.refundBalance())).containsExactly("78", "20");
    }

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
        assertThat(Stream.of("createdBy", "approvedBy", "signer")
                        .map(field -> settled.path(field).asText()))
                .containsExactly("admin-1", "admin-2", market.bsc.escrow());
        deal.assertBalances("released 1170, fees 30");
        assertThat(deal.sellerBalance()).isEqualTo("1170");
    }

    @Test
    void aCancelledInstructionFreesItsMoneyOnlyOnceItsVoidIsFinal() {
        Deal deal = market.releasable("100");
        JsonNode instruction = deal.release();
        JsonNode cancelling =
                market.admin.post(Market.pathOf(instruction) + "/cancel").data();
        market.settle();
        assertRefused(market.admin.post(Market.pathOf(instruction) + "/retry"), 409, "wrong_state");

        market.sign(cancelling);
        market.poll();
        deal.assertBalances("releasing 100");
        market.settle();
        deal.assertBalances("releasable 100");

        JsonNode retried =
                market.admin.post(Market.pathOf(instruction) + "/retry").data();
        assertThat(market.admin.post(Market.pathOf(instruction) + "/retry").data())
                .isEqualTo(retried);
        market.sign(instruction);
        market.sign(retried);
        market.settle();
        deal.assertBalances("released 97.5, fees 2.5");
        assertThat(deal.sellerBalance()).isEqualTo("97.5");
    }

    @Test
    void anInstructionThatWasSignedBeforeItWasCancelledSettles() {
        Deal deal = market.releasable("100");
        JsonNode instruction = deal.release();
        market.admin.post(Market.pathOf(instruction) + "/cancel").expect(200);

        market.sign(instruction);
        market.after(PAST_THE_DEADLINE);

        deal.assertBalances("released 97.5, fees 2.5");
        assertThat(deal.sellerBalance()).isEqualTo("97.5");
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
    void aSpedUpTransactionSettlesUnderItsNewHash() {
        Deal deal = market.releasable("100");
        JsonNode instruction = deal.release();
        JsonNode approve = instruction.at("/transactions/0");
        JsonNode pay = instruction.at("/transactions/1");
        market.bsc.send(
                approve.path("from").asText(),
                approve.path("to").asText(),
                approve.path("data").asText(),
                "0x0");
        String nonce = market.bsc
                .rpc("eth_getTransactionCount", market.bsc.escrow(), "latest")
                .asText();
        IntFunction<String> sendAtGwei = gwei -> market.bsc
                .rpc(
                        "eth_sendTransaction",
                        Map.of(
                                "from",
                                market.bsc.escrow(),
                                "to",
                                pay.path("to").asText(),
                                "data",
                                pay.path("data").asText(),
                                "nonce",
                                nonce,
                                "gas",
                                "0x200000",
                                "gasPrice",
                                "0x" + Long.toHexString(gwei * 1_000_000_000L)))
                .asText();

        market.bsc.rpc("evm_setAutomine", false);
        String faster;
        try {
            assertThat(deal.admin("release/confirm", Map.of("txHash", sendAtGwei.apply(5)))
                            .data()
                            .path("state")
                            .asText())
                    .isEqualTo("submitted");
            faster = sendAtGwei.apply(50);
        } finally {
            market.bsc.rpc("evm_setAutomine", true);
        }
        market.settle();

        assertThat(market.current(instruction).path("txHash").asText()).isEqualTo(faster);
        deal.assertBalances("released 97.5, fees 2.5");
    }

    @Test
    void aHashThatPaysSomethingElseConfirmsNothing() {
        Deal deal = market.releasable("100");
        Deal other = market.releasable("100");
        JsonNode instruction = deal.release();
        String othersPayout = market.sign(other.release());
        market.bsc.mine(16);

        assertRefused(deal.admin("release/confirm", Map.of()), 400, "missing_field");
        assertRefused(deal.admin("release/confirm", Map.of("txHash", othersPayout)), 422, "tx_mismatch");
        assertRefused(deal.admin("release/confirm", Map.of("txHash", "0x" + "12".repeat(32))), 422, "tx_mismatch");
        assertThat(market.stateOf(instruction)).isEqualTo("ready");
    }

    @Test
    void aBatchPaysEachInstructionOnceEvenIfOneWasSentAlone() {
        List<Deal> deals = List.of(market.releasable("100"), market.releasable("40"), market.releasable("8"));
        List<JsonNode> instructions = List.of(
                deals.get(0).release(), deals.get(1).refund(), deals.get(2).release());
        JsonNode batch = market.admin
                .post(
                        "/instructions/batch",
                        Map.of(
                                "instructionIds",
                                instructions.stream().map(one -> one.path("id")).toList()))
                .data();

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
    void aChangedPayoutAddressTakesADayToCount() {
        Deal deal = market.releasable("100");
        String newWallet = market.bsc.account(4);
        Map<String, String> claim = Map.of("network", "bsc", "address", newWallet);
        String challenge = deal.seller()
                .post("/destinations/challenge", claim)
                .data()
                .path("message")
                .asText();
        Function<String, Map<String, String>> signedBy = wallet ->
                Map.of("network", "bsc", "address", newWallet, "signature", market.bsc.personalSign(wallet, challenge));
        assertRefused(deal.seller().post("/destinations", signedBy.apply(market.bsc.account(5))), 422, "bad_signature");
        assertRefused(deal.rival().post("/destinations", signedBy.apply(newWallet)), 422, "bad_signature");

        assertThat(deal.seller()
                        .post("/destinations", signedBy.apply(newWallet))
                        .data()
                        .path("status")
                        .asText())
                .isEqualTo("pending");
        assertThat(deal.admin("release", Map.of("amount", "1"))
                        .data()
                        .path("recipient")
                        .asText())
                .isEqualTo(deal.payoutAddress);
        market.client.advanceClock(Duration.ofHours(24));

        assertThat(deal.release().path("recipient").asText()).isEqualTo(newWallet);
    }

    @Test
    void addressesWhereMoneyWouldBeLostAreRefusedAsRecipients() {
        Deal deal = market.intent("100");
        List<String> refused = List.of(
                "0x" + "0".repeat(40),
                market.ethereum.token("USDC").address(),
                market.bsc.teller(),
                market.bsc.escrow(),
                deal.depositAddress);

        for (String address : refused) {
            assertRefused(
                    deal.buyer().put(deal.path("/refund-address"), Map.of("address", address)),
                    400,
                    "recipient_refused");
            assertRefused(
                    market.admin.post(
                            "/destinations",
                            Map.of("sellerId", deal.sellerId, "network", "bsc", "address", address, "reason", "Typo")),
                    400,
                    "recipient_refused");
        }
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
    void aPayoutThatAReorgDroppedIsHandedOutAgainAndPaysOnce() {
        Deal deal = market.releasable("100");
        deal.buyer()
                .put(deal.path(""), Map.of("metadata", Map.of("note", "Für Zoë")))
                .expect(200);
        JsonNode instruction = deal.release();
        deal.admin("release/confirm", Map.of("txHash", market.sign(instruction)))
                .expect(200);
        market.bsc.reorg(1);

        JsonNode again =
                market.admin.post(Market.pathOf(instruction) + "/retry").data();
        assertThat(again.path("state").asText()).isEqualTo("ready");
        market.sign(again);
        market.settle();

        assertThat(deal.sellerBalance()).isEqualTo("97.5");
        deal.assertBalances("released 97.5, fees 2.5");
    }
}
