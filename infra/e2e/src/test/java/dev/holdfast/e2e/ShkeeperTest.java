package dev.holdfast.e2e;

import static dev.holdfast.e2e.Answers.text;
import static dev.holdfast.e2e.Answers.texts;
import static dev.holdfast.e2e.Deal.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.client.Caller;
import dev.holdfast.sandbox.client.ProviderControls.Availability;
import dev.holdfast.sandbox.client.ProviderControls.Webhooks;
import dev.holdfast.sandbox.client.ShkeeperControls;
import dev.holdfast.sandbox.client.ShkeeperControls.PayoutFault;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** SHKeeper's simulator, on the chains that we read and on those that we cannot. */
class ShkeeperTest {
    private static final Map<String, String> WALLETS = Map.of(
            "tron",
            "TJRabPrwbZy45sbavfcjinPJC18kjpRTv8",
            "solana",
            "9WzDXwBbmkg8ZTbNMqUxvQRAyrZzDsGYdLVL9zYtAWWM",
            "bitcoin",
            "bc1qw508d6qejxtdg4y5r3zarvary0c5xw7kv8f3t4");

    @AutoClose
    private static final Market market = Market.start("DefaultProvider", "shkeeper", "SecondApprovalUsd", "1000000");

    private final ShkeeperControls shkeeper = market.client.shkeeper();

    @AfterEach
    void closeTheCircuitAgain() {
        shkeeper.reset();
        market.client.advanceClock(Duration.ofSeconds(20));
    }

    @Test
    void aSaleIsCreditedFromTheChainAndPaidOutOfShkeepersWallet() {
        Deal deal = market.intent("100").withAddresses();
        assertThat(texts(deal.intent, "provider", "amount", "cryptoName"))
                .containsExactly("shkeeper", "102", "BNB-USDT");

        deal.paid("97");
        assertThat(deal.payment().at("/metadata/shkeeperStatus").asText()).isEqualTo("PAID");
        assertThat(deal.standing()).isEqualTo("pending/partial");
        deal.paid("5");
        deal.assertBalances("held 100, fees 2");
        assertRefused(deal.deliver().admin("release", Map.of("method", "teller")), 409, "wrong_custody");

        var body = deal.withParties(Map.of("amount", 100, "recipientAddress", deal.payoutAddress));
        JsonNode payout = market.admin.post("/shkeeper/payout", body).data();
        market.reconcile();

        assertThat(text(
                        deal.seller()
                                .get("/shkeeper/payout/status/"
                                        + payout.path("taskId").asText()),
                        "status"))
                .isEqualTo("completed");
        deal.assertBalances("released 97.5, fees 4.5");
        assertThat(deal.sellerBalance()).isEqualTo("97.5");
    }

    @ParameterizedTest
    @CsvSource({"tron, USDT, 102, 97.5", "solana, USDC, 102, 97.5", "bitcoin, BTC, 0.00204, 0.00195"})
    void onANetworkThatWeCannotReadTheProviderIsTheEvidenceAndTheLedgerSaysSo(
            String network, String token, String asked, String released) {
        Deal deal = market.order("100").intend(Map.of("network", network, "token", token));
        assertThat(deal.intent.path("amount").asText()).isEqualTo(asked);
        String wallet = WALLETS.get(network);
        assertRefused(deal.attest(wallet.substring(0, wallet.length() - 1) + "0"), 400, "invalid_address");
        assertRefused(deal.attest(deal.payoutAddress), 400, "invalid_address");
        deal.attest(wallet).expect(200);

        shkeeper.deposit(deal.depositAddress);
        market.client.awaitIdle();
        deal.deliver().release();
        market.reconcile();

        assertThat(deal.standing()).isEqualTo("released/released");
        assertThat(deal.funds().path("released").asText()).isEqualTo(released);
        assertThat(deal.buyer().get(deal.path("/ledger")).data().findValuesAsText("evidence"))
                .contains("provider")
                .doesNotContain("chain");
    }

    @Test
    void withEveryWebhookDroppedTheReconcilerFundsExpiresAndFindsLateMoney() {
        shkeeper.webhooks(Webhooks.DROP);
        Deal onChain = market.intent("100");
        Deal paid = onTron();
        Deal unpaid = onTron();
        onChain.pay("102");
        shkeeper.deposit(paid.depositAddress, "110");
        market.reconcile();
        onChain.assertBalances("held 100, fees 2");
        assertThat(paid.standing()).isEqualTo("processing/unfunded");

        market.client.advanceClock(Duration.ofHours(2));
        market.reconcile();
        paid.assertBalances("held 100, fees 2, surplus 8");
        assertThat(unpaid.standing()).isEqualTo("failed/cancelled");

        shkeeper.deposit(unpaid.depositAddress, "102");
        for (int look = 0; look < 2; look++) {
            market.client.advanceClock(Duration.ofHours(1));
            market.reconcile();
        }
        unpaid.assertBalances("surplus 102");
    }

    @Test
    void anotherCoinIsSurplusInThatCoinThoughShkeeperCallsItPaid() {
        Deal deal = market.intent("100");

        shkeeper.deposit(deal.depositAddress, "102", "BNB-USDC");
        market.reconcile();

        assertThat(deal.standing()).isEqualTo("pending/unfunded");
        Deal.assertBalances(deal.funds().at("/otherAssets/0"), "surplus 102");
    }

    @Test
    void duplicatedReversedAndReplayedCallbacksCreditEachDepositOnce() {
        Deal deal = onTron();
        shkeeper.webhooks(Webhooks.HOLD);
        shkeeper.announceUnconfirmed(deal.depositAddress, "500");
        shkeeper.deposit(deal.depositAddress, "40");
        shkeeper.deposit(deal.depositAddress, "62");

        for (Webhooks mode : List.of(Webhooks.REVERSE, Webhooks.DUPLICATE)) {
            shkeeper.webhooks(mode);
            market.client.awaitIdle();
            shkeeper.replayWebhooks();
        }
        market.reconcile();

        deal.assertBalances("held 100, fees 2");
    }

    @Test
    void racingAndRetriedIntentsLeaveOneInvoice() {
        Deal deal = market.order("100");
        int before = shkeeper.invoices().size();
        shkeeper.service(Availability.DOWN);
        assertRefused(
                deal.buyer().post("/shkeeper/intents", deal.intentRequest(Map.of())), 502, "provider_unavailable");
        closeTheCircuitAgain();

        List<JsonNode> intents = Market.simultaneously(
                16,
                racer -> deal.buyer()
                        .post("/shkeeper/intents", deal.intentRequest(Map.of()))
                        .data());

        assertThat(Set.copyOf(intents)).hasSize(1);
        assertThat(shkeeper.invoices()).hasSize(before + 1);
    }

    @Test
    void racingReleasesAndWorkersSendOnce() {
        Deal deal = releasable();

        Market.simultaneously(
                12,
                racer -> racer % 3 == 0
                        ? market.client.run("reconciler")
                        : deal.admin("release", Map.of()).json());
        market.reconcile();

        assertThat(shkeeper.calls("payout")).isEqualTo(1);
        assertThat(deal.sellerBalance()).isEqualTo("97.5");
    }

    @Test
    void aPayoutWithNoRecordStaysReservedAndUnsentUntilItsHashIsConfirmed() {
        Deal deal = releasable();
        shkeeper.nextPayout(PayoutFault.TIME_OUT);
        JsonNode instruction = deal.release();
        market.client.advanceClock(Duration.ofDays(2));
        market.reconcile();

        assertThat(market.stateOf(instruction)).isEqualTo("unknown");
        assertRefused(market.admin.post(Market.pathOf(instruction) + "/retry"), 409, "wrong_state");
        assertThat(market.reviewOf(deal.paymentId)).contains("unknown_payout");
        assertThat(shkeeper.calls("payout")).isEqualTo(1);
        deal.assertBalances("releasing 100, fees 2");

        JsonNode sent = shkeeper.payouts(instruction.path("id").asText()).get(0);
        deal.admin("release/confirm", Map.of("txHash", sent.path("txid").asText()))
                .expect(200);
        deal.assertBalances("released 97.5, fees 4.5");
    }

    @Test
    void whereNoChainCanBeReadTwoAdminsSettleAPayoutWithNoRecord() {
        Deal deal = onTron();
        deal.attest(WALLETS.get("tron")).expect(200);
        shkeeper.deposit(deal.depositAddress);
        market.client.awaitIdle();
        shkeeper.nextPayout(PayoutFault.TIME_OUT);
        String settle = Market.pathOf(deal.deliver().release()) + "/settle";
        Map<String, String> seen = Map.of("txHash", "ab".repeat(32), "reason", "Seen on the explorer");

        market.admin.post(settle, seen).expect(202);
        market.admin.post(settle, seen).expect(202);
        deal.assertBalances("releasing 100, fees 2");
        market.secondAdmin.post(settle, seen).expect(200);

        deal.assertBalances("released 97.5, fees 4.5");
    }

    @Test
    void aDepositThatIsNeverMinedDoesNotKeepThePaymentOpen() {
        Deal deal = onTron();
        shkeeper.announceUnconfirmed(deal.depositAddress, "2");

        market.client.advanceClock(Duration.ofHours(2));
        market.reconcile();

        assertThat(deal.standing()).isEqualTo("failed/cancelled");
    }

    @Test
    void whatShkeeperCannotSendOfARefundStaysTheBuyers() {
        Deal deal = market.intent("100").withAddresses();
        deal.paid("110.000000001");

        deal.admin("refund", Map.of("source", "surplus")).expect(200);
        market.reconcile();

        deal.assertBalances("held 100, refunded 8, fees 2, surplus 0.000000001");
    }

    @Test
    void aLostAnswerClearsUpByItself() {
        Deal deal = releasable();
        shkeeper.nextPayout(PayoutFault.LOSE_ANSWER);
        assertThat(deal.release().path("state").asText()).isEqualTo("unknown");

        market.reconcile();

        deal.assertBalances("released 97.5, fees 4.5");
        assertThat(deal.sellerBalance()).isEqualTo("97.5");
    }

    @Test
    void aRefusedPayoutCanBeRetriedButAFailedTaskNeedsTwoAdmins() {
        Deal deal = releasable();
        shkeeper.nextPayout(PayoutFault.REFUSE);
        JsonNode refused = deal.release();
        deal.assertBalances("releasable 100, fees 2");

        shkeeper.nextPayout(PayoutFault.FAIL);
        JsonNode failing = market.admin.post(Market.pathOf(refused) + "/retry").data();
        market.reconcile();
        assertThat(market.stateOf(failing)).isEqualTo("unknown");
        market.admin.post(Market.pathOf(failing) + "/cancel").expect(200);
        market.secondAdmin
                .post(Market.pathOf(failing) + "/cancel", Map.of("override", true, "reason", "Not on the explorer"))
                .expect(200);

        deal.assertBalances("releasable 100, fees 2");
    }

    @Test
    void heldInstructionsGoOutInOneMultipayoutHoweverOftenItIsAskedFor() {
        List<Deal> deals = List.of(releasable(), releasable());
        List<JsonNode> held = deals.stream()
                .map(deal -> deal.admin("release", Map.of("hold", true)).data())
                .toList();

        market.batch(held).expect(200);
        market.batch(held).expect(200);
        market.reconcile();

        assertThat(List.of(shkeeper.calls("multipayout"), shkeeper.calls("payout")))
                .containsExactly(1, 0);
        deals.forEach(deal -> deal.assertBalances("released 97.5, fees 4.5"));
    }

    @Test
    void theAuditorDoesNotLookForShkeepersMoneyInTheEscrowWallet() {
        releasable();

        market.client.run("auditor");

        JsonNode solvency = market.admin.get("/solvency").data();
        assertThat(solvency.path("solvent").asBoolean()).isTrue();
        assertThat(solvency.path("assets").findValuesAsText("owed")).containsOnly("0");
        assertThat(solvency.path("withShkeeper").findValuesAsText("network")).contains("bsc");
    }

    @Test
    void coinsAndQuotesComeFromTheServer() {
        Caller buyer = market.stranger;

        assertThat(buyer.get("/shkeeper/coins").data().findValuesAsText("cryptoName"))
                .contains("BTC", "SOLANA-USDC");
        assertThat(text(buyer.get("/shkeeper/quote?network=bitcoin&token=btc&usd=500"), "amount"))
                .isEqualTo("0.0102");
        assertRefused(buyer.get("/shkeeper/quote?network=monero&token=XMR&usd=5"), 400, "unsupported_currency");
    }

    @Test
    void theSandboxsOwnRoutesMakeAndPayAPayment() {
        Caller anyone = market.client.anonymous();
        String paymentId = anyone.post("/shkeeper/create-test-payment", Map.of())
                .data()
                .findPath("paymentId")
                .asText();

        anyone.post("/shkeeper/trigger-webhook", Map.of("paymentId", paymentId)).expect(200);

        assertThat(text(market.admin.get("/" + paymentId), "status")).isEqualTo("completed");
    }

    private static Deal onTron() {
        return market.order("100").intend(Map.of("network", "tron"));
    }

    private static Deal releasable() {
        return market.intent("100").withAddresses().paid("102").deliver();
    }
}
