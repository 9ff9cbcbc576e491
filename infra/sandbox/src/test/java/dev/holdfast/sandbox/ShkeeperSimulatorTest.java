package dev.holdfast.sandbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.holdfast.core.domain.money.Money;
import dev.holdfast.providers.ProviderFailure;
import dev.holdfast.providers.ProviderFailure.Kind;
import dev.holdfast.providers.Verdict;
import dev.holdfast.providers.shkeeper.Balance;
import dev.holdfast.providers.shkeeper.Coin;
import dev.holdfast.providers.shkeeper.Deposit;
import dev.holdfast.providers.shkeeper.Invoice;
import dev.holdfast.providers.shkeeper.InvoiceStatus;
import dev.holdfast.providers.shkeeper.PayoutOrder;
import dev.holdfast.providers.shkeeper.PayoutOutcome;
import dev.holdfast.providers.shkeeper.PayoutStatus;
import dev.holdfast.providers.shkeeper.PayoutTask;
import dev.holdfast.providers.shkeeper.ShkeeperClient;
import dev.holdfast.providers.shkeeper.ShkeeperEvent;
import dev.holdfast.providers.shkeeper.ShkeeperEvent.InvoiceUpdated;
import dev.holdfast.providers.shkeeper.ShkeeperVerifier;
import dev.holdfast.sandbox.client.ProviderControls.Availability;
import dev.holdfast.sandbox.client.ProviderControls.Webhooks;
import dev.holdfast.sandbox.client.ShkeeperControls;
import dev.holdfast.sandbox.client.ShkeeperControls.PayoutFault;
import dev.holdfast.servers.DevChain;
import dev.holdfast.servers.DevContracts.BatchSender;
import java.math.BigDecimal;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShkeeperSimulatorTest {
    private static final Coin USDT = Coin.named("BNB-USDT");

    private final ProviderStack stack = ProviderStack.shared();
    private final ShkeeperControls controls = stack.client.shkeeper();
    private final ShkeeperClient api = stack.shkeeper(ProviderStack.PATIENCE, Clock.systemUTC());
    private final DevChain bsc = stack.client.chain("bsc");
    private final String id = UUID.randomUUID().toString();
    private final String seller = ProviderStack.newAddress();

    @Test
    void ninetyFiveAgainstARequestFor102IsPaidAndTheCallbackIsSigned() {
        Invoice.Issued invoice = invoice(USDT, "100");
        assertThat(invoice.amount())
                .isEqualTo(usdt("102"))
                .isEqualTo(api.quote(USDT, "USD", new BigDecimal("100")).amount());
        String hash = controls.deposit(invoice.address(), "95");

        assertThat(api.invoices(id).get(0).status()).isEqualTo(InvoiceStatus.PAID);
        assertThat(bsc.balanceOf("USDT", invoice.address()))
                .isEqualTo(usdt("95").units());
        assertThat(api.deposits(USDT, invoice.address()))
                .extracting(Deposit::txid)
                .containsExactly(hash);
        ProviderStack.Webhook callback = stack.webhooks(id).get(0);
        var verifier = new ShkeeperVerifier(
                List.of(stack.info.shkeeper().apiKey()), List.of(), ShkeeperVerifier.BareKey.REFUSED);
        assertThat(verifier.verify(callback.headers(), callback.bytes(), stack.client.advanceClock(Duration.ZERO)))
                .isEqualTo(Verdict.SIGNED_WITH_TIMESTAMP);

        assertThat(invoice(USDT, "500").address()).isEqualTo(invoice.address());
        assertThat(api.invoices(id).get(0).amountFiat()).isEqualByComparingTo("500");
        assertThat(api.invoices(id).get(0).status()).isEqualTo(InvoiceStatus.PAID);
    }

    @ParameterizedTest
    @CsvSource({
        "ETH-USDT,0x[0-9a-f]{40},102",
        "BNB-USDC,0x[0-9a-f]{40},102",
        "USDT,T[1-9A-HJ-NP-Za-km-z]{33},102",
        "SOLANA-USDC,[1-9A-HJ-NP-Za-km-z]+,102",
        "BTC,1[1-9A-HJ-NP-Za-km-z]+,0.00204"
    })
    void aCoinComesInAndGoesOutAgain(String name, String addressShape, String price) {
        Coin coin = Coin.named(name);
        assertThat(api.coins()).contains(coin);
        Money before = api.balance(coin).amount();
        Invoice.Issued invoice = invoice(coin, "100");
        assertThat(invoice.address()).matches(addressShape);
        assertThat(invoice.amount().plain()).isEqualTo(price);
        controls.deposit(invoice.address());
        assertThat(api.balances()).extracting(Balance::amount).contains(before.plus(invoice.amount()));

        var order = new PayoutOrder(
                id + "-out", coin.isEvm() ? seller : "elsewhere", invoice.amount(), Optional.of(stack.callbackUrl()));
        var accepted = (PayoutOutcome.Accepted) api.payout(coin, order, BigDecimal.ZERO);
        String txid = ((PayoutTask.Finished) api.task(coin, accepted.taskId()))
                .items()
                .get(0)
                .txids()
                .get(0);
        if (coin.isEvm()) {
            DevChain chain = stack.client.chain(coin.asset().network());
            assertThat(chain.balanceOf(coin.asset().token(), seller))
                    .isEqualTo(invoice.amount().units());
            assertThat(api.payoutStatus(coin, order.externalId()).orElseThrow().state())
                    .isEqualTo(PayoutStatus.State.IN_PROGRESS);
            chain.mine(1);
        }
        assertThat(((ShkeeperEvent.PayoutSucceeded) ShkeeperEvent.parse(
                                stack.webhooks(order.externalId()).get(0).bytes()))
                        .txid())
                .isEqualTo(txid);
        assertThat(api.balance(coin).amount()).isEqualTo(before);
    }

    @Test
    void anotherCoinCountsAndASecondTransferInOneTransactionDoesNot() {
        String address = invoice(USDT, "100").address();
        BatchSender.deploy(bsc)
                .send(
                        "USDC",
                        List.of(
                                new BatchSender.Item(address, usdt("30").units()),
                                new BatchSender.Item(address, usdt("72").units())));
        assertThat(api.invoices(id).get(0).deposits())
                .extracting(deposit -> deposit.amount().toString())
                .containsExactly("30 USDC on bsc");
    }

    @Test
    void a200IsAFailureAndTheRetryIsRebuiltFromTheStateAtThatTime() {
        String address = invoice(USDT, "100").address();
        stack.answerWebhooksWith(200);
        String first = controls.deposit(address, "40");
        assertThat(updates()).extracting(InvoiceUpdated::status).containsExactly(InvoiceStatus.PARTIAL);
        stack.answerWebhooksWith(202);
        controls.deposit(address);
        stack.client.advanceClock(Duration.ofSeconds(60));

        assertThat(updates())
                .filteredOn(update -> update.trigger().orElseThrow().txid().equals(first))
                .extracting(InvoiceUpdated::status)
                .containsExactly(InvoiceStatus.PARTIAL, InvoiceStatus.PAID);
        assertThat(controls.deliveries(id).get(0).statuses()).containsExactly(200, 202);
    }

    @Test
    void webhooksCanBeDroppedHeldReversedAndDuplicated() {
        String address = invoice(Coin.named("USDT"), "100").address();
        controls.webhooks(Webhooks.DROP);
        controls.deposit(address, "1");
        stack.client.awaitIdle();
        controls.webhooks(Webhooks.HOLD);
        controls.deposit(address, "2");
        controls.deposit(address, "3");
        assertThat(updates()).isEmpty();
        controls.webhooks(Webhooks.REVERSE);
        stack.client.awaitIdle();
        controls.webhooks(Webhooks.DUPLICATE);
        controls.deposit(address, "4");
        assertThat(updates())
                .extracting(update -> update.trigger().orElseThrow().amount().plain())
                .containsExactly("3", "2", "4", "4");
    }

    @ParameterizedTest
    @CsvSource({
        "TIME_OUT,Unknown,1,,Accepted",
        "LOSE_ANSWER,Unknown,1,IN_PROGRESS,DuplicateId",
        "REFUSE,Refused,0,IN_PROGRESS,DuplicateId",
        "FAIL,Accepted,0,FAIL,DuplicateId"
    })
    void aPayoutGoesWrongAsItDoesUpstream(
            PayoutFault fault, String outcome, int sent, PayoutStatus.State recorded, String retried) {
        controls.fund("BNB-USDT", "10");
        controls.nextPayout(fault);
        assertThat(payout().getClass().getSimpleName()).isEqualTo(outcome);
        assertThat(controls.payouts(id)).hasSize(sent);
        assertThat(api.payoutStatus(USDT, id).map(PayoutStatus::state)).isEqualTo(Optional.ofNullable(recorded));
        assertThat(payout().getClass().getSimpleName()).isEqualTo(retried);
        assertThat(controls.calls("payout")).isEqualTo(2);
    }

    @Test
    void overlappingCallsAndAMultipayoutBothPayAUsedIdAgain() {
        controls.fund("BNB-USDT", "15");
        controls.set("backendMillis", 3_000);
        CompletableFuture<PayoutOutcome> first = CompletableFuture.supplyAsync(this::payout);
        await().until(() -> controls.payouts(id).size() == 1);
        assertThat(payout()).isInstanceOf(PayoutOutcome.Accepted.class);
        assertThat(first.join()).isInstanceOf(PayoutOutcome.Accepted.class);
        controls.reset();
        assertThat(api.multipayout(USDT, List.of(order()))).isInstanceOf(PayoutOutcome.Unknown.class);
        assertThat(bsc.balanceOf("USDT", seller)).isEqualTo(usdt("15").units());
    }

    @Test
    void anUnreachableServerProvablySentNothingAndTheCircuitClosesOnceItIsBack() {
        var now = new AtomicReference<>(Instant.EPOCH);
        InstantSource time = now::get;
        ShkeeperClient wary = stack.shkeeper(ProviderStack.PATIENCE, time.withZone(ZoneOffset.UTC));
        controls.service(Availability.UNREACHABLE);
        for (int i = 0; i < 5; i++)
            assertThat(wary.payout(USDT, order(), BigDecimal.ZERO)).isInstanceOf(PayoutOutcome.Refused.class);
        controls.service(Availability.UP);
        assertThat(assertThrows(ProviderFailure.class, wary::coins).kind()).isEqualTo(Kind.CIRCUIT_OPEN);
        now.set(Instant.EPOCH.plus(ProviderStack.PATIENCE.openFor()));
        assertThat(wary.coins()).hasSize(7);
    }

    @Test
    void aSlowServerADownServerAndWrongCredentialsAreToldApart() {
        var stranger = new ShkeeperClient(
                new ShkeeperClient.Settings(stack.info.shkeeper().url(), "wrong", "admin", "wrong"),
                ProviderStack.PATIENCE,
                Clock.systemUTC());
        assertThat(assertThrows(ProviderFailure.class, stranger::balances).kind())
                .isEqualTo(Kind.UNAUTHORIZED);
        assertThat(assertThrows(ProviderFailure.class, () -> stranger.task(USDT, "t"))
                        .kind())
                .isEqualTo(Kind.UNAUTHORIZED);
        controls.service(Availability.DOWN);
        assertThat(assertThrows(ProviderFailure.class, api::coins).kind()).isEqualTo(Kind.BAD_ANSWER);
        controls.delay(Duration.ofSeconds(20));
        ShkeeperClient hasty =
                stack.shkeeper(ProviderStack.PATIENCE.withTimeout(Duration.ofMillis(50)), Clock.systemUTC());
        assertThat(assertThrows(ProviderFailure.class, hasty::coins).kind()).isEqualTo(Kind.NO_ANSWER);
    }

    private Invoice.Issued invoice(Coin coin, String usd) {
        return api.createInvoice(coin, id, "USD", new BigDecimal(usd), stack.callbackUrl());
    }

    private List<InvoiceUpdated> updates() {
        return stack.webhooks(id).stream()
                .map(webhook -> (InvoiceUpdated) ShkeeperEvent.parse(webhook.bytes()))
                .toList();
    }

    private PayoutOrder order() {
        return new PayoutOrder(id, seller, usdt("5"), Optional.empty());
    }

    private PayoutOutcome payout() {
        return api.payout(USDT, order(), BigDecimal.ZERO);
    }

    private static Money usdt(String amount) {
        return USDT.asset().exactly(new BigDecimal(amount), "amount");
    }
}
