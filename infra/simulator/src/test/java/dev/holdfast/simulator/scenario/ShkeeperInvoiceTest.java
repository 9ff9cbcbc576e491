package dev.holdfast.simulator.scenario;

import static dev.holdfast.simulator.scenario.Market.BUYERS_WALLET;
import static dev.holdfast.simulator.scenario.Market.ETHEREUM_USDT;
import static dev.holdfast.simulator.scenario.Market.usdt;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.core.Holdfast;
import dev.holdfast.core.Ports;
import dev.holdfast.core.chain.Address;
import dev.holdfast.core.chain.TxHash;
import dev.holdfast.core.journal.Command;
import dev.holdfast.core.keys.Finding;
import dev.holdfast.core.ledger.Custody;
import dev.holdfast.core.legacy.Imports;
import dev.holdfast.core.legacy.OldRecord;
import dev.holdfast.core.legacy.OldState;
import dev.holdfast.core.legacy.Site;
import dev.holdfast.core.money.Asset;
import dev.holdfast.core.money.Money;
import dev.holdfast.core.order.Offer;
import dev.holdfast.core.order.OrderId;
import dev.holdfast.core.order.Origin;
import dev.holdfast.core.order.Plan;
import dev.holdfast.core.order.Provider;
import dev.holdfast.core.payout.PayoutRequest;
import dev.holdfast.core.provider.Dispatch;
import dev.holdfast.core.provider.Notice;
import dev.holdfast.core.provider.PayInStatus;
import dev.holdfast.core.provider.PayoutStatus;
import dev.holdfast.core.provider.Providers;
import dev.holdfast.core.provider.Routing;
import dev.holdfast.core.reconcile.Webhooks;
import dev.holdfast.simulator.memory.Networks;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Invoices that were taken over from an older system. All attempts are for one order, and share one external id. */
class ShkeeperInvoiceTest extends Scenario {
    private static final String INVOICE = "invoice";
    private static final OrderId ORDER = OrderId.ofJournal("order/0/old");
    private static final Money ON_TRON = hundred(new Asset("tron", "USDT", 6));
    private static final Money ON_SOLANA = hundred(new Asset("solana", "USDT", 6));
    private static final TxHash DEPOSIT = TxHash.parse("ab".repeat(32)).orElseThrow();

    private final Custodian shkeeper = new Custodian();
    private int records;

    @BeforeEach
    void connectShkeeper() {
        Ports own = market.world.ports();
        market.service = Holdfast.on(
                new Ports(
                        own.orderJournal(),
                        own.sellerJournal(),
                        own.keys(),
                        own.chains(),
                        new Providers(own.chains(), List.of(shkeeper), Routing.OWN_RAIL),
                        own.surroundings()),
                market.settings.policy());
    }

    @Test
    void aDepositCountsForOneOfTwoUnpaidAttempts() {
        OldRecord older = attempt(OldState.PENDING, ON_TRON, null);
        OldRecord newer = attempt(OldState.PENDING, ON_TRON, null);
        take(older, newer);

        shkeeper.lists(INVOICE, DEPOSIT, ON_TRON);
        reconcileForDays();

        deal(newer).has("held 100");
        deal(older).hasNothing();
    }

    @Test
    void anAbandonedAttemptInAnotherCoinDoesNotBookWhatAPaidOneCounted() {
        OldRecord abandoned = attempt(OldState.PENDING, ON_SOLANA, null);
        OldRecord paid = attempt(OldState.RELEASED, ON_TRON, DEPOSIT);
        take(abandoned, paid);

        shkeeper.lists(INVOICE, DEPOSIT, ON_TRON);
        reconcileForDays();

        deal(paid).has("released 100");
        deal(abandoned).hasNothing();
    }

    @Test
    void aPaidAttemptThatIsImportedLaterTakesTheInvoiceOver() {
        OldRecord abandoned = attempt(OldState.PENDING, ON_SOLANA, null);
        OldRecord paid = attempt(OldState.PAID, ON_TRON, DEPOSIT);
        take(abandoned);
        take(abandoned, paid);

        TxHash late = TxHash.parse("cd".repeat(32)).orElseThrow();
        shkeeper.lists(INVOICE, DEPOSIT, ON_TRON);
        shkeeper.lists(INVOICE, late, ON_TRON);
        callback(INVOICE, DEPOSIT, ON_TRON);
        callback(INVOICE, late, ON_TRON);
        reconcileForDays();

        deal(paid).has("held 100", "surplus 100");
        deal(abandoned).hasNothing();
    }

    @Test
    void aCancelledAttemptLeavesTheInvoiceToOneThatIsStillPayable() {
        OldRecord payable = attempt(OldState.PENDING, ON_TRON, null);
        OldRecord cancelled = attempt(OldState.CANCELLED, ON_TRON, null);
        take(payable, cancelled);

        shkeeper.lists(INVOICE, DEPOSIT, ON_TRON);
        callback(INVOICE, DEPOSIT, ON_TRON);
        reconcileForDays();

        deal(payable).has("held 100");
        deal(cancelled).hasNothing();
    }

    @Test
    void anOlderAttemptIsStillFundedByALogToItsOwnAddress() {
        OldRecord older = attempt(OldState.PENDING, usdt("100"), null);
        OldRecord newer = attempt(OldState.PENDING, hundred(ETHEREUM_USDT), null);
        take(older, newer);

        shkeeper.lists(INVOICE, market.transfer(BUYERS_WALLET, older.address(), usdt("100")), usdt("100"));
        market.settles();
        reconcileForDays();

        deal(older).has("held 100");
        deal(newer).hasNothing();
    }

    @Test
    void besideAPaidAttemptAnotherBooksOnlyWhatReachedItsAddressAfterThePaidOnesLastUpdate() {
        OldRecord other = attempt(OldState.PENDING, usdt("100"), null);
        shkeeper.lists(INVOICE, market.transfer(BUYERS_WALLET, other.address(), usdt("30")), usdt("30"));
        market.world.pass(Duration.ofDays(11));
        OldRecord paid = attempt(OldState.PAID, hundred(ETHEREUM_USDT), DEPOSIT);
        take(other, paid);

        shkeeper.lists(INVOICE, market.transfer(BUYERS_WALLET, other.address(), usdt("100")), usdt("100"));
        market.settles();
        reconcileForDays();

        deal(other).has("surplus 100");
    }

    @Test
    void aPartPaymentThatASecondPaidRecordStandsForIsNotBookedAgain() {
        OldRecord holder = attempt(OldState.PAID, hundred(ETHEREUM_USDT), DEPOSIT);
        OldRecord pending = attempt(OldState.PENDING, usdt("100"), null);
        shkeeper.lists(INVOICE, market.transfer(BUYERS_WALLET, pending.address(), usdt("30")), usdt("30"));
        TxHash rest = market.transfer(BUYERS_WALLET, pending.address(), usdt("70"));
        shkeeper.lists(INVOICE, rest, usdt("70"));
        market.world.pass(Duration.ofDays(11));
        OldRecord paidAgain = attempt(OldState.PAID, usdt("100"), rest);
        take(holder, pending, paidAgain);

        market.settles();
        reconcileForDays();

        deal(paidAgain).has("surplus 100");
        deal(pending).hasNothing();
    }

    @Test
    void aDepositCountsOnceWhenItsInvoiceChangesHandsJustBeforeItIsBooked() {
        OldRecord holder = attempt(OldState.PENDING, ON_TRON, null);
        take(holder);
        OldRecord newer = attempt(OldState.PENDING, ON_TRON, null);
        shkeeper.lists(INVOICE, DEPOSIT, ON_TRON);
        market.justBefore("claims.claim", () -> {
            take(cancelled(holder), newer);
            callback(INVOICE, DEPOSIT, ON_TRON);
        });

        callback(INVOICE, DEPOSIT, ON_TRON);

        deal(newer).has("held 100");
        deal(holder).hasNothing();
    }

    @Test
    void anInvoicePassesToThePayableAttemptWhenALaterFileCancelsItsHolder() {
        OldRecord holder = attempt(OldState.PENDING, ON_TRON, null);
        take(holder);
        OldRecord newer = attempt(OldState.PENDING, ON_TRON, null);
        take(cancelled(holder), newer);

        shkeeper.lists(INVOICE, DEPOSIT, ON_TRON);
        reconcileForDays();

        deal(newer).has("held 100");
        deal(holder).hasNothing();
    }

    @Test
    void aCallbackThatStaysUnprovenIsInReviewUntilItIsBooked() {
        OldRecord cancelled = attempt(OldState.CANCELLED, ON_TRON, null);
        take(cancelled);
        Instant receivedAt = market.world.now();
        callback(INVOICE, DEPOSIT, ON_TRON, receivedAt);
        assertThat(market.review()).isEmpty();

        market.world.pass(Duration.ofDays(3));
        callback(INVOICE, DEPOSIT, ON_TRON, receivedAt);
        assertThat(market.review()).containsExactly(Finding.Kind.UNBOOKED_TRANSFER);

        shkeeper.lists(INVOICE, DEPOSIT, ON_TRON);
        callback(INVOICE, DEPOSIT, ON_TRON, receivedAt);
        assertThat(market.review()).isEmpty();
        assertThat(deal(cancelled).now().hasReceivedIn(DEPOSIT)).isTrue();
    }

    @Test
    void aCallbackForAnInvoiceThatShkeeperDoesNotListCreatesNoMoney() {
        OldRecord pending = attempt(OldState.PENDING, ON_TRON, null);
        take(pending);

        assertThat(callback(INVOICE, DEPOSIT, ON_TRON)).isEqualTo(Webhooks.Verdict.UNPROVEN);

        deal(pending).hasNothing();
    }

    @Test
    void anInvoiceThatWasMadeUnderTheRecordsOwnIdIsFoundThere() {
        OldRecord pending = attempt(OldState.PENDING, ON_TRON, null);
        take(pending);
        shkeeper.lists(pending.id(), DEPOSIT, ON_TRON);

        assertThat(callback(pending.id(), DEPOSIT, ON_TRON)).isEqualTo(Webhooks.Verdict.PROCESSED);

        deal(pending).has("held 100");
    }

    @Test
    void aCallbackThatComesBeforeFinalityAsksToBeTriedAgain() {
        OldRecord cancelled = attempt(OldState.CANCELLED, usdt("100"), null);
        take(cancelled);
        Money coins = hundred(new Asset("bsc", "BNB", 18));
        TxHash hash = market.transfer(BUYERS_WALLET, Market.STRANGER, usdt("0"));
        shkeeper.lists(INVOICE, hash, coins);

        assertThat(callback(INVOICE, hash, coins)).isEqualTo(Webhooks.Verdict.WAITING);
        market.settles();
        assertThat(callback(INVOICE, hash, coins)).isEqualTo(Webhooks.Verdict.PROCESSED);

        deal(cancelled).has("surplus 100 BNB on bsc");
    }

    @Test
    void aPayoutInACoinThatWeCannotReadDoesNotKeepAnotherFromBeingConfirmed() {
        OldRecord paid = attempt(OldState.PAID, usdt("100"), DEPOSIT);
        take(paid);
        Money coins = hundred(new Asset("bsc", "BNB", 18));
        TxHash coinsIn = market.transfer(BUYERS_WALLET, Market.STRANGER, usdt("0"));
        TxHash coinsOut = market.transfer(Market.STRANGER, Market.REFUND_ADDRESS, usdt("0"));
        market.settles();
        shkeeper.lists(INVOICE, coinsIn, coins);
        callback(INVOICE, coinsIn, coins);
        deal(paid).buyerStatesRefundAddress();
        refund(paid, Plan.Source.SURPLUS, coins.asset()).is("awaiting_approval").approveAs(Market.BO);
        refused("not_confirmable", () -> confirmRefund(paid, coinsOut));
        shkeeper.payoutStatus = new PayoutStatus.Sent(coinsOut, true);
        reconcile();

        shkeeper.dispatch = new Dispatch.Unclear("No answer");
        Slip unclear = refund(paid, Plan.Source.ESCROW, Market.USDT).is("unknown");
        TxHash sent = market.transfer(Networks.address("shkeeper"), Market.REFUND_ADDRESS, usdt("100"));
        market.settles();
        confirmRefund(paid, sent);

        unclear.is("settled");
        deal(paid).has("refunded 100", "refunded 100 BNB on bsc");
    }

    @Test
    void aCrashDuringTheFirstLookAfterTheDeadlineDoesNotMakeADepositLate() {
        OldRecord pending = attempt(OldState.PENDING, ON_TRON, null);
        take(pending);
        Money half = ON_TRON.bpsRoundedDown(5_000);
        shkeeper.lists(INVOICE, DEPOSIT, half);
        shkeeper.lists(INVOICE, TxHash.parse("cd".repeat(32)).orElseThrow(), half);
        market.world.pass(Duration.ofDays(90).plusMinutes(1));

        market.crashesAfterOne("marks.firstSeen", this::reconcile);
        market.world.pass(Duration.ofMinutes(1));
        reconcileForDays();

        deal(pending).has("held 100");
    }

    private OldRecord attempt(OldState state, Money amount, TxHash txHash) {
        String id = "65a%021x".formatted(++records);
        return record(id, market.world.now().minus(Duration.ofDays(10)).plusSeconds(records), state, amount, txHash);
    }

    private static OldRecord cancelled(OldRecord attempt) {
        return record(attempt.id(), attempt.origin().createdAt(), OldState.CANCELLED, attempt.amount(), null);
    }

    private static OldRecord record(String id, Instant at, OldState state, Money amount, TxHash txHash) {
        Address address = Networks.address("on " + amount.asset().network());
        Origin origin = new Origin(
                id + state,
                "shkeeper",
                amount.wholeTokens(),
                "USDT",
                at,
                at,
                txHash == null ? null : txHash.toString(),
                null,
                null,
                null,
                INVOICE,
                null,
                Map.of(),
                null);
        return new OldRecord(
                id,
                ORDER,
                null,
                null,
                "buyer",
                new Offer("offer", "seller", amount.wholeTokens(), "USDT"),
                Custody.SHKEEPER,
                amount,
                amount.asset().zero(),
                state,
                txHash,
                1,
                address,
                false,
                "import",
                true,
                new OldRecord.Dates(at, at, at),
                origin);
    }

    private void take(OldRecord... attempts) {
        Site site = new Site(List.of(Networks.BSC, Networks.ETHEREUM), market.settings.fee);
        Imports.into(market.service.ports(), site, Map.of(), Command.system("import"))
                .take(ORDER, List.of(attempts), Optional.empty());
    }

    private Deal deal(OldRecord attempt) {
        return new Deal(market, attempt.id());
    }

    private Webhooks.Verdict callback(String externalId, TxHash txHash, Money amount) {
        return callback(externalId, txHash, amount, market.world.now());
    }

    private Webhooks.Verdict callback(String externalId, TxHash txHash, Money amount, Instant receivedAt) {
        PayInStatus status = new PayInStatus(
                true, false, Map.of(), List.of(new PayInStatus.Report(txHash, amount, PayInStatus.Depth.DEEP, null)));
        return market.service
                .webhooks()
                .handle(Provider.SHKEEPER, new Notice.AboutPayIn("PAID", externalId, status), receivedAt)
                .verdict();
    }

    private Slip refund(OldRecord attempt, Plan.Source source, Asset asset) {
        PayoutRequest request = new PayoutRequest(
                Plan.Kind.REFUND,
                Plan.Method.SHKEEPER,
                null,
                source,
                asset.network(),
                asset.token(),
                null,
                "As agreed");
        return new Slip(
                market,
                market.service
                        .payouts()
                        .create(Market.ADA, attempt.id(), request)
                        .id());
    }

    private void confirmRefund(OldRecord attempt, TxHash txHash) {
        market.service.settlements().confirm(Market.ADA, attempt.id(), Plan.Kind.REFUND, txHash);
    }

    private void reconcile() {
        market.service.reconciler().run(Provider.SHKEEPER, () -> false);
    }

    private void reconcileForDays() {
        for (int day = 0; day < 3; day++) {
            reconcile();
            market.world.pass(Duration.ofDays(1));
        }
    }

    private static Money hundred(Asset asset) {
        return asset.exactly(new BigDecimal("100"), "amount");
    }
}
