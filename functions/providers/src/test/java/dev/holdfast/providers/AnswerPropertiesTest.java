package dev.holdfast.providers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Token;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.providers.requestnetwork.Bill;
import dev.holdfast.providers.requestnetwork.PaymentSearch;
import dev.holdfast.providers.requestnetwork.ProposedCall;
import dev.holdfast.providers.requestnetwork.RequestClient;
import dev.holdfast.providers.shkeeper.Coin;
import dev.holdfast.providers.shkeeper.PayoutOrder;
import dev.holdfast.providers.shkeeper.PayoutOutcome;
import dev.holdfast.providers.shkeeper.ShkeeperClient;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.BigRange;
import net.jqwik.api.lifecycle.AfterProperty;

/** The providers' answers, read by the real clients. */
@PropertyDefaults(edgeCases = EdgeCasesMode.NONE)
class AnswerPropertiesTest {
    private static final Coin COIN = Coin.named("BNB-USDT");
    private static final Asset USDT = COIN.asset();
    private static final Address WALLET = new Address("0x" + "ab".repeat(20));
    private static final Bill BILL = new Bill(
            new Token(USDT, new Address("0x55d398326f99059ff775485246999027b3197955"), false),
            WALLET,
            USDT.oneToken(),
            "order");
    private static final String REQUEST = "01f1e740d9ce438181ee47a2aa45a9a00109becddc532259f94942dd41b9ea172a";
    private static final Pattern VALUE = Pattern.compile("(?<=[:\\[])\\s*(\"[^\"]*\"|\\w+|\\[])");

    private final CannedServer server = new CannedServer();
    private final ShkeeperClient shkeeper = new ShkeeperClient(
            new ShkeeperClient.Settings(server.url(), "key", "admin", "password"),
            CannedServer.BRISK,
            Clock.systemUTC());
    private final RequestClient request = new RequestClient(
            new RequestClient.Settings(server.url(), "key", "", 100_000), CannedServer.BRISK, Clock.systemUTC());

    /** A call, and an answer that it reads. */
    record Question(String name, String answer, Runnable ask) {
        @Override
        public String toString() {
            return name;
        }
    }

    @AfterProperty
    void stop() {
        server.close();
    }

    @Property(seed = "5", tries = 15)
    void anAmountIsReadToTheUnitInEverySpelling(@ForAll @BigRange(min = "0", max = "1e30") BigInteger units) {
        var amount = new BigDecimal(units, USDT.decimals());

        for (String spelling : List.of(amount.toPlainString(), "\"" + units + "E-18\"")) {
            server.answer(200, Samples.text("shkeeper/response-payout-status").replace("\"237.5000000000\"", spelling));
            assertThat(shkeeper.payoutStatus(COIN, "out").orElseThrow().amount())
                    .isEqualTo(USDT.units(units));

            server.answer(200, "{\"requestAmount\":" + spelling + "}");
            assertThat(request.status(REQUEST)).isPresent();
        }
    }

    @Property(seed = "5", tries = 15)
    void aCallsValueIsReadInEverySpelling(@ForAll @BigRange(min = "0", max = "1e77") BigInteger value) {
        String hex = "\"0x" + value.toString(16) + "\"";

        for (String spelling : List.of(value.toString(), hex, "{\"type\":\"BigNumber\",\"hex\":" + hex + "}")) {
            server.answer(200, "{\"transactions\":[" + call(spelling) + "]}");

            assertThat(request.payCalls(REQUEST, Optional.empty(), Optional.empty()))
                    .containsExactly(new ProposedCall(WALLET, "0xab", value, Optional.of(56L)));
        }
    }

    @Property(seed = "5")
    void whatIsNoAmountIsABadAnswerAndNeverZero(@ForAll("notAmounts") String odd) {
        server.answer(200, Samples.text("shkeeper/response-payout-status").replace("\"237.5000000000\"", odd));
        assertBadAnswer(catchThrowable(() -> shkeeper.payoutStatus(COIN, "out")));

        server.answer(200, "{\"transactions\":[" + call(odd) + "]}");
        assertBadAnswer(catchThrowable(() -> request.payCalls(REQUEST, Optional.empty(), Optional.empty())));
    }

    @Property(seed = "5", tries = 50)
    void aWholeAnswerIsReadAndOneThatIsCutShortIsBad(@ForAll("questions") Question question, @ForAll int cut) {
        String answer = question.answer().strip();
        server.answer(200, answer);
        assertThat(catchThrowable(question.ask()::run)).isNull();

        server.answer(200, answer.substring(0, Math.floorMod(cut, answer.length())));
        assertBadAnswer(catchThrowable(question.ask()::run));
    }

    @Property(seed = "5", tries = 300)
    void anyValueInAnyFieldIsReadOrIsABadAnswer(
            @ForAll("questions") Question question, @ForAll int which, @ForAll("oddities") String odd) {
        String answer = question.answer();
        var values = VALUE.matcher(answer).results().toList();
        var value = values.get(Math.floorMod(which, values.size()));
        server.answer(200, answer.substring(0, value.start()) + odd + answer.substring(value.end()));

        Throwable thrown = catchThrowable(question.ask()::run);

        if (thrown != null) assertBadAnswer(thrown);
    }

    @Property(seed = "5", tries = 30)
    void aPayoutThatIsAnsweredWithGarbageMayHaveBeenSent(@ForAll("garbage") String body) {
        server.answer(200, body);
        var order = new PayoutOrder("out", WALLET.value(), USDT.oneToken(), Optional.empty());

        assertThat(shkeeper.payout(COIN, order, BigDecimal.ZERO)).isInstanceOf(PayoutOutcome.Unknown.class);
    }

    @Provide
    Arbitrary<Question> questions() {
        String balance = """
                {"name":"BNB-USDT","amount_crypto":"5","rate":"1.00","server_status":"Synced"}""";
        String deposits = """
                {"transactions":[{"crypto":"BNB-USDT","txid":"%s","addr":"%s","amount":"5","status":"CONFIRMED"}]}""".formatted("cd".repeat(32), WALLET);
        String currencies = """
                [{"symbol":"USDT","id":"USDT-bsc","address":"%s"}]""".formatted(WALLET);
        String batch = """
                {"ERC20ApprovalTransactions":[%s],"batchPaymentTransaction":%s}""".formatted(call("0"), call("{\"hex\":\"0x00\"}"));
        return Arbitraries.of(
                new Question("coins", "{\"crypto_list\":[{\"name\":\"BTC\"}]}", shkeeper::coins),
                new Question(
                        "quote",
                        "{\"amount_crypto\":\"10.2\",\"exchange_rate\":\"1\"}",
                        () -> shkeeper.quote(COIN, "USD", BigDecimal.TEN)),
                new Question("balance", balance, () -> shkeeper.balance(COIN)),
                new Question("balances", "[" + balance + "]", shkeeper::balances),
                new Question("deposits", deposits, () -> shkeeper.deposits(COIN, WALLET.value())),
                sample(
                        "shkeeper/response-payment-request",
                        () -> shkeeper.createInvoice(COIN, "pay", "USD", BigDecimal.TEN, server.url())),
                sample("shkeeper/response-invoices", () -> shkeeper.invoices("pay")),
                sample("shkeeper/response-payout-status", () -> shkeeper.payoutStatus(COIN, "out")),
                sample("shkeeper/response-task-success", () -> shkeeper.task(COIN, "task")),
                new Question("currencies", currencies, () -> request.currencies(BILL.chain())),
                new Question("batch", batch, () -> request.batchCalls(List.of(REQUEST), WALLET)),
                sample("request-network/response-payout-created", () -> request.createRequest(BILL)),
                sample("request-network/response-payout-created", () -> request.createPayout(BILL, WALLET)),
                sample("request-network/response-request-status-paid", () -> request.status(REQUEST)),
                sample(
                        "request-network/response-secure-payment-created",
                        () -> request.createSecurePayment(BILL, Optional.empty())),
                sample(
                        "request-network/response-payments-search",
                        () -> request.search(PaymentSearch.byRequestId(REQUEST), 0)));
    }

    @Provide
    Arbitrary<String> notAmounts() {
        return Arbitraries.of(
                "-1", "1e999999999", "\"1E-999999999\"", "\"NaN\"", "\"0x\"", "\"1,5\"", "\"٣\"", "true", "[1]");
    }

    @Provide
    Arbitrary<String> oddities() {
        return Arbitraries.oneOf(
                notAmounts(),
                Arbitraries.of(
                        "null", "\"\"", "{}", "[null]", "[[]]", "\"../x y\"", "\"\\ud800\"", "9".repeat(78) + "e99"));
    }

    @Provide
    Arbitrary<String> garbage() {
        return Arbitraries.oneOf(
                Arbitraries.strings().ofMaxLength(40),
                Arbitraries.of("null", "\" \"", "{}", "[\"t\"]").map(id -> "{\"task_id\":" + id + "}"));
    }

    private static Question sample(String name, Runnable ask) {
        return new Question(name, Samples.text(name), ask);
    }

    private static String call(String value) {
        return "{\"to\":\"%s\",\"data\":\"0xAB\",\"chainId\":56,\"value\":%s}".formatted(WALLET, value);
    }

    private static void assertBadAnswer(Throwable thrown) {
        assertThat(thrown)
                .isInstanceOfSatisfying(
                        ProviderFailure.class,
                        failure -> assertThat(failure.kind()).isEqualTo(ProviderFailure.Kind.BAD_ANSWER));
    }
}
