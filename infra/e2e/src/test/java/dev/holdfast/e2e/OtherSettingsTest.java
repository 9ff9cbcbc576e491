package dev.holdfast.e2e;

import static dev.holdfast.e2e.Deal.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.sandbox.SandboxOptions;
import dev.holdfast.sandbox.client.Answer;
import dev.holdfast.servers.DevContracts;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** An operator who has changed most of the policy. */
class OtherSettingsTest {
    private static final String ORACLE = "0x" + "5".repeat(40);
    private static final String DENIED = "0x9965507D1a55bcC2695C58ba16FB37d819B0A4dc";

    @AutoClose
    private static final Market market = Market.start(SandboxOptions.temporary()
            .withParameter("PlatformFeeBearer", "buyer")
            .withParameter("UnderpaymentToleranceBps", "100")
            .withParameter("AutoReleaseDays", "3")
            .withParameter("FxRates", "gbp = 1.27")
            .withParameter("DenyList", DENIED)
            .withParameter("CorsOrigins", "https://shop.example/")
            .withParameter(
                    "ChainDefinitions",
                    "{\"bsc\":{\"sanctionsOracle\":\"" + ORACLE + "\",\"tokens\":{\"USDC\":{\"retired\":true}}}}"));

    private static String oracleCode;

    @BeforeAll
    static void start() {
        oracleCode = market.bsc
                .rpc(
                        "eth_getCode",
                        DevContracts.SanctionsOracle.deploy(market.bsc).address(),
                        "latest")
                .asText();
    }

    @BeforeEach
    void bringTheOracleUp() {
        market.bsc.rpc("anvil_setCode", ORACLE, oracleCode);
    }

    @Test
    void aPriceIsConvertedAtTheOperatorsRateAndTheBuyerBearsTheFee() {
        Deal deal = new Deal(market).register("100", "GBP").intend(Map.of());

        assertThat(deal.intent.path("amount").asText()).isEqualTo("130.175");
    }

    @Test
    void aRetiredTokenIsInNoListOfWhatCanBePaid() {
        assertThat(market.client.anonymous().post("/configuration").json().path("accept"))
                .map(token -> token.path("blockchain").asText() + " "
                        + token.path("symbol").asText())
                .contains("bsc USDT", "ethereum USDC")
                .doesNotContain("bsc USDC");
        assertThat(market.stranger.get("/shkeeper/coins").data().findValuesAsText("cryptoName"))
                .contains("BNB-USDT")
                .doesNotContain("BNB-USDC");
    }

    @Test
    void aPaymentWithinTheToleranceFundsAndTheBooksShowWhatArrived() {
        Deal enough = market.intent("100").withAddresses();
        Deal tooLittle = market.intent("100");
        enough.pay("101.475");
        tooLittle.pay("101.474999");
        market.settle();
        assertThat(List.of(enough.standing(), tooLittle.standing()))
                .containsExactly("completed/funded", "pending/partial");

        market.sign(enough.deliver().release());
        market.settle();

        enough.assertBalances("released 99, fees 2.475");
        assertThat(enough.sellerBalance()).isEqualTo("99");
    }

    @Test
    void deliveryIsAssumedSomeDaysAfterShipment() {
        Deal deal = market.intent("100").paid("102.5");
        market.service.post(deal.path("/ship")).expect(200);

        market.after(Duration.ofDays(2));
        deal.assertBalances("held 102.5");
        market.after(Duration.ofDays(1));
        deal.assertBalances("releasable 102.5");
    }

    @Test
    void moneyFromAListedSenderIsBookedAsBlockedUntilAnAdminMovesItOn() {
        Deal denied = market.intent("100");
        Deal sanctioned = market.intent("100");
        new DevContracts.SanctionsOracle(market.bsc, ORACLE).setSanctioned(market.bsc.account(4), true);
        Market.transfer(market.bsc, "USDT", DENIED, denied.depositAddress, "102.5");
        Market.transfer(market.bsc, "USDT", market.bsc.account(4), sanctioned.depositAddress, "102.5");
        market.settle();

        assertThat(denied.standing()).isEqualTo("confirmed/unfunded");
        assertThat(Stream.of(denied, sanctioned)
                        .map(deal -> deal.payment()
                                .at("/metadata/transactionSafety/blockerReason")
                                .asText()))
                .containsExactly("deny_listed", "sanctioned");
        assertThat(market.reviewOf(denied.paymentId)).containsExactly("blocked_money");

        denied.admin("accept", Map.of("reason", "Listed by mistake")).expect(200);
        denied.assertBalances("held 102.5");
        sanctioned.assertBalances("blocked 102.5");
    }

    @Test
    void anOracleOutageHoldsBackMoneyInAndOut() {
        Deal paidBefore = market.intent("100").paid("102.5").withAddresses();
        market.bsc.rpc("anvil_setCode", ORACLE, "0x");

        market.intent("100").paid("102.5").assertBalances("blocked 102.5");
        assertRefused(paidBefore.admin("refund", Map.of()), 503, "sanctions_oracle_unavailable");
    }

    @Test
    void onlyConfiguredOriginsMayReadAnswers() {
        Function<String, Answer> preflight =
                origin -> market.client.anonymous().header("Origin", origin).send("OPTIONS", "/intents", "");

        assertThat(preflight.apply("https://shop.example").expect(204).header("access-control-allow-origin"))
                .isEqualTo("https://shop.example");
        assertThat(preflight.apply("https://shop.example.evil.example").header("access-control-allow-origin"))
                .isEmpty();
        assertThat(market.client
                        .anonymous()
                        .header("Origin", "https://shop.example")
                        .post("/intents")
                        .expect(401)
                        .header("access-control-allow-origin"))
                .isEqualTo("https://shop.example");
    }
}
