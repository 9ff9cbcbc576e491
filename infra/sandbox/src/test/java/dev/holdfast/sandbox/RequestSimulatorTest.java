package dev.holdfast.sandbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Token;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.evm.UnsignedTransaction;
import dev.holdfast.providers.requestnetwork.Bill;
import dev.holdfast.providers.requestnetwork.CalldataCheck;
import dev.holdfast.providers.requestnetwork.CalldataCheck.Expected;
import dev.holdfast.providers.requestnetwork.CalldataCheck.Item;
import dev.holdfast.providers.requestnetwork.CalldataCheck.Passed;
import dev.holdfast.providers.requestnetwork.CalldataCheck.Reason;
import dev.holdfast.providers.requestnetwork.CalldataCheck.Refused;
import dev.holdfast.providers.requestnetwork.Delivery;
import dev.holdfast.providers.requestnetwork.PaymentSearch;
import dev.holdfast.providers.requestnetwork.ProposedCall;
import dev.holdfast.providers.requestnetwork.ProxyPayment;
import dev.holdfast.providers.requestnetwork.RequestChain;
import dev.holdfast.providers.requestnetwork.RequestClient;
import dev.holdfast.providers.requestnetwork.RequestEvent;
import dev.holdfast.providers.requestnetwork.RequestVerifier;
import dev.holdfast.sandbox.client.RequestNetworkControls;
import dev.holdfast.sandbox.client.RequestNetworkControls.Tampering;
import dev.holdfast.sandbox.providers.WebhookDelivery;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.servers.Abi;
import dev.holdfast.servers.DevChain;
import dev.holdfast.servers.RequestContracts;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RequestSimulatorTest {
    private final ProviderStack stack = ProviderStack.shared();
    private final RequestNetworkControls controls = stack.client.requestNetwork();
    private final RequestClient api = stack.requestNetwork(1_000);
    private final String order = UUID.randomUUID().toString();
    private final Address seller = new Address(ProviderStack.newAddress());
    private final Address payer = new Address(ProviderStack.newAddress());
    private final Token usdt = usdtOn("bsc");

    @Test
    void aRequestPaidInPartsGivesSignedWebhooksLogsAndPagesOfPayments() {
        RequestClient.Created request = api.createRequest(bill(usdt, seller, "240"));
        String id = request.requestId();
        String hash = controls.pay(id, payer.value(), "90");
        assertThat(api.status(id).orElseThrow().paid()).isFalse();
        controls.pay(id);

        var verifier = new RequestVerifier(List.of(stack.info.requestNetwork().webhookSecret()));
        assertThat(stack.webhooks(id))
                .allMatch(webhook ->
                        verifier.verify(webhook.headers(), webhook.bytes()).authentic())
                .extracting(webhook -> RequestEvent.parse(webhook.bytes()).name())
                .containsExactly("payment.partial", "payment.confirmed");
        assertThat(api.status(id).orElseThrow().merchantReference()).contains(order);
        assertThat(api.status("01ff")).isEmpty();

        ProxyPayment log = proxyLogs("bsc", hash).get(0);
        assertThat(log.pays(request.paymentReference(), usdt, seller)).isTrue();
        assertThat(log.feeUnits()).isEqualTo(money(usdt, "0.045").units());
        controls.set("maxPageSize", 1);
        assertThat(api.searchAll(PaymentSearch.byMerchantReference(order))).hasSize(2);
        assertThat(controls.calls("search")).isEqualTo(2);
    }

    @Test
    void aHostedPageTakesTheEscrowWalletAloneUnlessSwitched() {
        Bill toEscrow = bill(usdt, new Address(stack.client.chain("bsc").escrow()), "10");
        RequestClient.SecurePayment link = api.createSecurePayment(toEscrow, Optional.empty());
        String page = link.url().substring(stack.info.apiUrl().length());
        assertThat(stack.client.root().get(page).body()).contains("10.0 USDT on bsc", "<button>");
        assertThat(stack.client.root().post(page).body()).contains("Paid.");
        assertThat(api.status(link.requestId()).orElseThrow().paid()).isTrue();

        assertThatThrownBy(() -> api.createSecurePayment(bill(usdt, seller, "10"), Optional.empty()))
                .hasMessageContaining("403");
        controls.set("destinations", "none");
        assertThatThrownBy(() -> api.createSecurePayment(toEscrow, Optional.empty()))
                .hasMessageContaining("403");
        controls.set("destinations", "any");
        api.createSecurePayment(bill(usdt, seller, "10"), Optional.empty());
        assertThat(controls.requests(order)).hasSize(2);
    }

    @Test
    void aPayoutOfEthereumsUsdtGoesThroughALeftoverAllowanceAndLeavesNone() {
        Token tether = usdtOn("ethereum");
        DevChain chain = stack.client.chain("ethereum");
        String proxy = RequestContracts.proxy(chain.preset());
        chain.sendAs(payer.value(), tether.address().value(), Abi.call("approve(address,uint256)", proxy, 1));
        RequestClient.Payout payout = api.createPayout(bill(tether, seller, "228"), payer);

        var passed = (Passed) CalldataCheck.of(
                payout.calls(), expecting(tether, new Item(seller, money(tether, "228"), payout.paymentReference())));
        assertThat(passed.fee().plain()).isEqualTo("0.114");
        send(chain, passed, money(tether, "228.114"));
        assertThat(chain.balanceOf("USDT", seller.value()))
                .isEqualTo(money(tether, "228").units());
        assertThat(Abi.words(chain.call(
                        tether.address().value(), Abi.call("allowance(address,address)", payer.value(), proxy))))
                .containsExactly(BigInteger.ZERO);
    }

    @ParameterizedTest
    @CsvSource({"bsc,examples", "ethereum,schema"})
    void aBatchRunsOnTheRealContract(String network, String shape) {
        Token token = usdtOn(network);
        controls.set("batchShape", shape);
        RequestClient.Created first = api.createRequest(bill(token, seller, "100"));
        RequestClient.Created second = api.createRequest(bill(token, seller, "20"));
        List<ProposedCall> calls = api.batchCalls(List.of(first.requestId(), second.requestId()), payer);
        var one = new Item(seller, money(token, "100"), first.paymentReference());
        var two = new Item(seller, money(token, "20"), second.paymentReference());
        assertThat(((Refused) CalldataCheck.of(calls, expecting(token, one))).reason())
                .isEqualTo(Reason.WRONG_REFERENCE);

        var passed = (Passed) CalldataCheck.of(calls, expecting(token, two, one));
        String hash = send(stack.client.chain(network), passed, money(token, "120.06"));
        assertThat(proxyLogs(network, hash))
                .extracting(ProxyPayment::units)
                .containsExactly(one.amount().units(), two.amount().units());
        assertThat(api.status(second.requestId()).orElseThrow().txHash()).contains(hash);
        assertThat(stack.client.chain(network).balanceOf("USDT", payer.value())).isZero();
    }

    @ParameterizedTest
    @CsvSource({
        "RECIPIENT,WRONG_RECIPIENT", "AMOUNT,WRONG_AMOUNT", "TOKEN,WRONG_TOKEN", "REFERENCE,WRONG_REFERENCE",
        "FEE,FEE_TOO_HIGH", "SPENDER,WRONG_SPENDER", "TARGET,WRONG_TARGET", "VALUE,SENDS_NATIVE_COIN"
    })
    void tamperedCalldataIsRefusedAloneAndInABatch(Tampering part, Reason reason) {
        RequestClient.Created request = api.createRequest(bill(usdt, seller, "100"));
        Expected expected = expecting(usdt, new Item(seller, money(usdt, "100"), request.paymentReference()));
        List<Supplier<List<ProposedCall>>> ways = List.of(
                () -> api.payCalls(request.requestId(), Optional.of(payer), Optional.empty()),
                () -> api.batchCalls(List.of(request.requestId()), payer));
        for (var way : ways) {
            controls.tamperWithNextCalldata(part);
            assertThat(((Refused) CalldataCheck.of(way.get(), expected)).reason())
                    .isEqualTo(reason);
            assertThat(CalldataCheck.of(way.get(), expected)).isInstanceOf(Passed.class);
        }
    }

    @Test
    void aWebhookIsTriedFourTimesAndThenLostUnlessReplayed() {
        String id = api.createRequest(bill(usdt, seller, "1")).requestId();
        stack.answerWebhooksWith(503);
        controls.fail(id);
        for (int round = 0; round < 5; round++) {
            stack.client.awaitIdle();
            stack.client.advanceClock(Duration.ofSeconds(15));
        }
        assertThat(stack.webhooks(id))
                .extracting(webhook -> Delivery.of(webhook.headers()).retryCount())
                .containsExactly(0, 1, 2, 3);
        assertThat(controls.deliveries(id).get(0).state()).isEqualTo(WebhookDelivery.State.GIVEN_UP);

        stack.answerWebhooksWith(200);
        controls.replayWebhooks();
        assertThat(stack.webhooks(id).stream()
                        .map(webhook -> Delivery.of(webhook.headers()).id())
                        .distinct())
                .hasSize(2);
    }

    @Test
    void aTestDeliveryClaimsAPaymentThatTheApiDenies() {
        String id = api.createRequest(bill(usdt, seller, "1")).requestId();
        controls.sendTest(id);
        ProviderStack.Webhook webhook = stack.webhooks(id).get(0);
        assertThat(Delivery.of(webhook.headers()).test()).isTrue();
        assertThat(((RequestEvent.Paid) RequestEvent.parse(webhook.bytes())).inFull())
                .isTrue();
        assertThat(api.status(id).orElseThrow().paid()).isFalse();
    }

    @Test
    void aClientKeepsToItsRateAndOneThatDoesNotIsThrottled() {
        RequestChain bsc = RequestChain.named("bsc").orElseThrow();
        controls.set("callsPerSecond", 5);
        RequestClient polite = stack.requestNetwork(RequestClient.DEFAULT_CALLS_PER_SECOND);
        for (int i = 0; i < 7; i++) assertThat(polite.currencies(bsc)).isEqualTo(bsc.currencies());

        controls.set("callsPerSecond", 1);
        assertThatThrownBy(() -> IntStream.range(0, 50).forEach(i -> api.currencies(bsc)))
                .hasMessageContaining("429");
    }

    private String send(DevChain chain, Passed passed, Money funds) {
        chain.mint("USDT", payer.value(), funds.units());
        String hash = "";
        for (UnsignedTransaction call : passed.transactions())
            hash = chain.sendAs(call.from().value(), call.to().value(), call.data());
        return hash;
    }

    private List<ProxyPayment> proxyLogs(String network, String hash) {
        RequestChain chain = RequestChain.named(network).orElseThrow();
        return stack.client
                .chain(network)
                .receipt(hash)
                .path("logs")
                .valueStream()
                .flatMap(log -> ProxyPayment.decode(
                        chain,
                        new Address(log.path("address").asText()),
                        Json.texts(log.path("topics")),
                        log.path("data").asText())
                        .stream())
                .toList();
    }

    private Token usdtOn(String network) {
        SandboxInfo.TokenInfo token = stack.info.chains().get(network).tokens().get("USDT");
        return new Token(
                new Asset(network, "USDT", token.decimals()), new Address(token.address()), network.equals("ethereum"));
    }

    private Bill bill(Token token, Address payee, String amount) {
        return new Bill(token, payee, money(token, amount), order);
    }

    private Expected expecting(Token token, Item... items) {
        return new Expected(token, payer, List.of(items), money(token, "1"));
    }

    private static Money money(Token token, String amount) {
        return token.asset().exactly(new BigDecimal(amount), "amount");
    }
}
