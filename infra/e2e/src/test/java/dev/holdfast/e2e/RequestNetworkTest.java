package dev.holdfast.e2e;

import static dev.holdfast.e2e.Answers.texts;
import static dev.holdfast.e2e.Deal.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.client.ProviderControls.Availability;
import dev.holdfast.sandbox.client.ProviderControls.Webhooks;
import dev.holdfast.sandbox.client.RequestNetworkControls;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Request Network's simulator in front of its real proxy and batch contracts. */
class RequestNetworkTest {
    private static final Map<String, String> THROUGH_REQUEST = Map.of("method", "request.network");

    @AutoClose
    private static final Market market = Market.start("RequestNetworkCallsPerSecond", "500");

    private final RequestNetworkControls request = market.client.requestNetwork();

    @AfterEach
    void closeTheCircuitAgain() {
        request.reset();
        market.client.advanceClock(Duration.ofSeconds(20));
    }

    @ParameterizedTest
    @ValueSource(strings = {"bsc", "ethereum"})
    void aBuyerPaysWithTheCalldataAndTheSellerIsPaidThroughTheProxy(String network) {
        Deal deal = market.order("100")
                .intend(Map.of("provider", "request_network", "network", network))
                .withAddresses();
        String payer = deal.chain().account(Deal.BUYER_ACCOUNT);
        deal.chain().mint("USDT", payer, Market.units(deal.chain(), "USDT", "100.05"));
        assertThat(deal.intent.path("securePaymentUrl").asText()).startsWith("http");
        assertThat(deal.intent.has("walletAddress")).isFalse();

        deal.intent
                .path("transactions")
                .forEach(call -> deal.chain()
                        .send(payer, call.path("to").asText(), call.path("data").asText(), "0x0"));
        market.client.awaitIdle();
        assertThat(deal.standing()).isEqualTo("processing/unfunded");
        market.settle();
        deal.assertBalances("held 100, fees 0.05");
        assertThat(deal.payment().at("/metadata/requestNetworkRequestId")).isEqualTo(deal.intent.path("requestId"));

        market.sign(deal.deliver().admin("release", THROUGH_REQUEST).data());
        market.settle();

        assertThat(deal.sellerBalance()).isEqualTo("97.5");
        deal.assertBalances("released 97.5, fees 2.55");
        assertThat(texts(deal.funds(), "platformFee", "providerFee")).containsExactly("2.45125", "0.09875");
        assertSolvent();
    }

    @ParameterizedTest
    @EnumSource(
            value = Webhooks.class,
            names = {"DROP", "DUPLICATE", "REVERSE"})
    void partAndExcessPaymentsGiveTheSameLedgerWhateverHappensToWebhooks(Webhooks mode) {
        Deal deal = intent("240");
        request.webhooks(Webhooks.HOLD);
        request.pay(requestId(deal), "", "90");
        request.fail(requestId(deal));
        String last = request.pay(requestId(deal), "", "160");
        market.bsc.mine(16);
        request.webhooks(mode);

        Market.simultaneously(
                3,
                racer -> racer == 2
                        ? deal.verify(last).data()
                        : market.client.run(racer == 0 ? "poller" : "reconciler"));
        request.replayWebhooks();
        market.client.awaitIdle();

        deal.assertBalances("held 240, fees 0.125, surplus 10");
    }

    @Test
    void theReconcilerAloneFindsEveryPartAcrossPages() {
        Deal deal = intent("30");
        request.webhooks(Webhooks.DROP);
        request.set("maxPageSize", 1);
        IntStream.range(0, 3).forEach(part -> request.pay(requestId(deal), "", "10"));
        market.bsc.mine(16);

        market.client.run("reconciler");

        deal.assertBalances("held 30, fees 0.015");
    }

    @Test
    void neitherATestDeliveryNorAPlainTransferNorAnotherRequestsPaymentFunds() {
        Deal deal = intent("100");
        request.sendTest(requestId(deal));
        String plain = Market.transfer(market.bsc, "USDT", market.bsc.account(1), market.bsc.escrow(), "100");
        String others = request.pay(requestId(intent("100")));
        market.bsc.mine(16);

        Stream.of(plain, others).forEach(hash -> assertRefused(deal.verify(hash), 422, "tx_mismatch"));
        market.settle();

        deal.assertBalances("");
        assertThat(market.admin
                        .get("/shkeeper/webhook-stats")
                        .data()
                        .at("/byOutcome/test")
                        .asInt())
                .isEqualTo(1);
    }

    @Test
    void aPaymentThroughTheProxyCannotBeClaimedAgainAsADirectTransfer() {
        Deal deal = intent("100");
        request.webhooks(Webhooks.DROP);
        String hash = request.pay(requestId(deal));
        market.bsc.mine(16);
        Deal second = market.order("100");
        JsonNode saved = second.saveDirect(Map.of("amount", "100", "transactionHash", hash));
        second.signClaim(saved, market.bsc.account(1)).expect(200);
        market.settle();

        second.assertBalances("");
        deal.assertBalances("held 100, fees 0.05");
    }

    @Test
    void anOutageRefusesIntentsAndDelaysFundingWithoutHoldingUpTheChain() {
        Deal paid = intent("100");
        Deal onOurOwnRail = market.intent("100");
        Deal turnedAway = market.order("100");
        request.pay(requestId(paid));
        onOurOwnRail.pay("100");
        request.service(Availability.UNREACHABLE);

        assertRefused(
                turnedAway.buyer().post("/request-network/intents", turnedAway.intentRequest(Map.of())),
                503,
                "provider_unavailable");
        market.bsc.mine(16);
        market.client.run("poller");
        onOurOwnRail.assertBalances("held 100");
        paid.assertBalances("");

        request.reset();
        request.webhooks(Webhooks.DROP);
        market.after(Duration.ofMinutes(1));
        paid.assertBalances("held 100, fees 0.05");
        assertThat(turnedAway.commits()).isEqualTo(1);
    }

    @Test
    void racingIntentsMakeOneRequest() {
        Deal deal = market.order("100");

        List<JsonNode> intents = Market.simultaneously(
                16,
                racer -> deal.buyer()
                        .post("/request-network/intents", deal.intentRequest(Map.of()))
                        .data());

        assertThat(Set.copyOf(intents)).hasSize(1);
        assertThat(request.calls("secure_payment")).isEqualTo(1);
    }

    static Stream<RequestNetworkControls.Tampering> tamperings() {
        return Variants.firstUnlessFull(Stream.of(RequestNetworkControls.Tampering.values()));
    }

    @ParameterizedTest
    @MethodSource("tamperings")
    void tamperedCalldataNeverReachesAnOperator(RequestNetworkControls.Tampering part) {
        Deal deal = market.releasable("100");
        request.tamperWithNextCalldata(part);

        assertRefused(deal.admin("release", THROUGH_REQUEST), 502, "bad_calldata");

        deal.assertBalances("releasable 100");
    }

    @Test
    void aRefundsFeeIsReservedOnTopWhileThereIsMoneyForIt() {
        Deal deal = market.releasable("100");

        market.sign(deal.admin("refund", Map.of("method", "request.network", "amount", "40"))
                .data());
        deal.assertBalances("releasable 59.98, refunding 40.02");
        market.settle();
        market.sign(deal.admin("refund", THROUGH_REQUEST).data());
        market.settle();

        deal.assertBalances("refunded 99.95001, fees 0.04999");
        assertThat(deal.refundBalance()).isEqualTo("99.95001");
        assertSolvent();
    }

    @Test
    void aBatchTakesOnlyHeldInstructionsAndIsNotFreedByCancellingAfterItWasSigned() {
        List<Deal> deals = List.of(market.releasable("100"), market.releasable("200"));
        List<JsonNode> held = deals.stream()
                .map(deal -> deal.admin("release", Map.of("method", "request.network", "hold", true))
                        .data())
                .toList();
        JsonNode batch = market.batch(held).data();
        assertThat(market.batch(held).data().path("transactions")).isEqualTo(batch.path("transactions"));
        assertThat(market.current(held.get(0)).path("transactions")).isEmpty();

        market.admin.post(Market.pathOf(held.get(0)) + "/cancel").expect(200);
        assertRefused(market.batch(held), 409, "wrong_state");
        market.sign(batch);
        market.settle();

        assertThat(held).map(market::stateOf).containsOnly("settled");
        assertThat(deals).map(Deal::sellerBalance).containsExactly("97.5", "195");
        assertSolvent();
    }

    @Test
    void aCancelledPayoutIsFreedByItsNoncesAndCannotJoinABatch() {
        Deal deal = market.releasable("100");
        JsonNode instruction = deal.admin("release", THROUGH_REQUEST).data();
        assertRefused(market.batch(List.of(instruction)), 409, "not_batchable");

        market.sign(market.admin.post(Market.pathOf(instruction) + "/cancel").data());
        market.settle();

        deal.assertBalances("releasable 100");
    }

    private static Deal intent(String price) {
        return market.order(price).intend(Map.of("provider", "request.network"));
    }

    private static String requestId(Deal deal) {
        return deal.intent.path("requestId").asText();
    }

    private static void assertSolvent() {
        assertThat(market.client.run("auditor").path("solvent").asBoolean()).isTrue();
        assertThat(market.admin.get("/review").data().findValuesAsText("kind")).doesNotContain("unexplained_outflow");
    }
}
