package dev.holdfast.providers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.holdfast.core.domain.money.Money;
import dev.holdfast.providers.ProviderFailure.Kind;
import dev.holdfast.providers.shkeeper.Balance;
import dev.holdfast.providers.shkeeper.Coin;
import dev.holdfast.providers.shkeeper.Deposit;
import dev.holdfast.providers.shkeeper.Invoice;
import dev.holdfast.providers.shkeeper.PayoutOrder;
import dev.holdfast.providers.shkeeper.PayoutOutcome;
import dev.holdfast.providers.shkeeper.PayoutTask;
import dev.holdfast.providers.shkeeper.ShkeeperClient;
import java.math.BigDecimal;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ShkeeperClientTest {
    private static final Coin USDT = Coin.named("BNB-USDT");
    private static final String HASH = "0x4a8cedffad06a705f2c37f54f0893a5a9802884ae00e26411e99fc1e6ba482d0";
    private static final PayoutOrder ORDER =
            new PayoutOrder("out-1", "0x" + "12".repeat(20), usdt("5"), Optional.empty());

    private final CannedServer server = new CannedServer();
    private final ShkeeperClient client = new ShkeeperClient(
            new ShkeeperClient.Settings(server.url(), " the-key\n", "admin", "the-password"),
            CannedServer.BRISK,
            Clock.systemUTC());

    @AfterEach
    void stop() {
        server.close();
    }

    @Test
    void theSamplesAreReadExactlyAndHashesGetTheirPrefix() {
        server.answerWith("shkeeper/response-payment-request");
        assertThat(invoice())
                .isEqualTo(new Invoice.Issued(
                        "412",
                        USDT,
                        "0x7301946285017364928501736492850173649285",
                        usdt("255"),
                        BigDecimal.ONE,
                        "BEP20 USDT"));

        server.answerWith("shkeeper/response-invoices");
        List<Deposit> deposits = client.invoices("pay-7f3a91").get(0).deposits();
        assertThat(deposits).extracting(Deposit::amount).containsExactly(usdt("100"), usdt("155"));
        assertThat(deposits).extracting(Deposit::confirmed).containsExactly(true, false);

        server.answerWith("shkeeper/response-payout-status");
        assertThat(client.payoutStatus(USDT, "out-7f3a91").orElseThrow().txid()).contains(HASH);

        server.answerWith("shkeeper/response-task-success");
        assertThat(client.task(USDT, "t"))
                .isEqualTo(new PayoutTask.Finished(List.of(new PayoutTask.Item(
                        "0x9182736450918273645091827364509182736450", usdt("237.5"), true, List.of(HASH)))));
    }

    @ParameterizedTest
    @ValueSource(strings = {"0", "\"0\"", "\"0E-10\"", "0.0000"})
    void zeroIsZeroInEverySpelling(String zero) {
        server.answer(
                200,
                "{\"name\":\"BNB-USDT\",\"amount_crypto\":" + zero
                        + ",\"rate\":\"1.00\",\"server_status\":\"Offline\"}");
        assertThat(client.balance(USDT)).isEqualTo(new Balance(USDT, usdt("0"), BigDecimal.ONE, false));
    }

    @Test
    void aPriceWithEightPlacesIsRoundedUpForATokenWithSix() {
        server.answer(200, "{\"amount_crypto\":\"10.20000001\",\"exchange_rate\":\"1\"}");
        assertThat(client.quote(Coin.named("USDT"), "usd", BigDecimal.TEN)
                        .amount()
                        .plain())
                .isEqualTo("10.200001");
    }

    @Test
    void anErrorInsideA200IsARefusalWithoutItsTraceback() {
        server.answerWith("shkeeper/response-payment-request-error");
        ProviderFailure failure = assertThrows(ProviderFailure.class, this::invoice);
        assertThat(failure.kind()).isEqualTo(Kind.REFUSED);
        assertThat(failure)
                .hasMessage("SHKeeper answered HTTP 200: Exchange rate src config for usd-BNB-USDT is not found");
    }

    @Test
    void credentialsThatTheServerEchoesAreNotPassedOn() {
        server.answer(500, "{\"message\":\"the-key and the-password at http://u:p@backend/x Traceback (most recent\"}");
        assertThatThrownBy(this::invoice)
                .hasMessage("SHKeeper answered HTTP 500: [hidden] and [hidden] at [url]")
                .hasNoCause();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            200 | {"task_id":"t"}                                    | Accepted
            200 | {"status":"error","msg":"no gas"}                  | Refused
            200 | {"status":"error","message":"Bad API key"}         | Refused
            302 | <a>login</a>                                       | Refused
            404 | <h1>Not Found</h1>                                 | Refused
            500 | {"status":"error","message":"id already exists"}   | DuplicateId
            500 | {"status":"error","message":"Read timed out"}      | Unknown
            502 | <h1>Bad Gateway</h1>                               | Unknown
            499 | closed                                             | Unknown
            200 | <h1>Welcome</h1>                                   | Unknown
            200 | {"result":["abc"],"error":null}                    | Unknown
            -1  | none                                               | Unknown
            """)
    void aPayoutIsSentOnceAndCalledRefusedOnlyWithProof(int status, String body, String outcome) {
        server.answer(status, body);
        assertThat(client.payout(USDT, ORDER, BigDecimal.ZERO).getClass().getSimpleName())
                .isEqualTo(outcome);
        assertThat(server.requests).hasSize(1);
    }

    @Test
    void onlyAJson404MeansThatAPayoutHasNoRecord() {
        server.answer(404, "{\"error\":\"not found\"}");
        assertThat(client.payoutStatus(USDT, "a b&c")).isEmpty();
        assertThat(server.requests).containsExactly("/api/v1/BNB-USDT/payout/status?external_id=a%20b%26c ");
        server.answer(404, "<h1>Not Found</h1>");
        assertThrows(ProviderFailure.class, () -> client.payoutStatus(USDT, "x"));
    }

    @Test
    void readsAreRetriedAndWritesAreNotUntilTheCircuitOpens() {
        server.answer(503, "<h1>Down</h1>");
        assertThrows(ProviderFailure.class, client::coins);
        assertThat(server.requests).hasSize(3);
        assertThat(assertThrows(ProviderFailure.class, this::invoice).outcomeUnknown())
                .isTrue();
        assertThat(server.requests).hasSize(4);

        assertThat(assertThrows(ProviderFailure.class, client::coins).kind()).isEqualTo(Kind.CIRCUIT_OPEN);
        assertThat(client.payout(USDT, ORDER, BigDecimal.ZERO)).isInstanceOf(PayoutOutcome.Refused.class);
        assertThat(server.requests).hasSize(5);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "pay.example",
                "https://admin:secret@pay.example",
                "https://pay.example/?secret",
                "ht tp://secret"
            })
    void aBadUrlIsRefusedWithoutQuotingIt(String url) {
        assertThatThrownBy(() -> new ShkeeperClient(
                        new ShkeeperClient.Settings(url, "k", "", ""), Patience.DEFAULT, Clock.systemUTC()))
                .hasMessageStartingWith("SHKeeper's URL must be")
                .hasMessageNotContaining("secret");
    }

    @Test
    void everyCoinIsFoundAgainFromItsAssetAndSoIsOneThatWeDoNotKnow() {
        assertThat(Coin.KNOWN)
                .allSatisfy(coin -> assertThat(
                                Coin.of(coin.asset().network(), coin.asset().token()))
                        .contains(coin));
        assertThat(Coin.of(" Tron", "usdt").orElseThrow().name()).isEqualTo("USDT");
        assertThat(Coin.of("arbitrum", "USDT")).isEmpty();

        Coin novel = Coin.named("BASE-USDT");
        assertThat(novel.isKnown()).isFalse();
        assertThat(Coin.of(novel.asset().network(), novel.asset().token())).contains(novel);
    }

    private Invoice.Issued invoice() {
        return client.createInvoice(USDT, "pay-7f3a91", "USD", new BigDecimal("250"), "https://shop.example/hook");
    }

    private static Money usdt(String amount) {
        return USDT.asset().exactly(new BigDecimal(amount), "amount");
    }
}
