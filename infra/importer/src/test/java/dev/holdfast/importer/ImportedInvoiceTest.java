package dev.holdfast.importer;

import static dev.holdfast.core.scenario.Market.BUYERS_WALLET;
import static dev.holdfast.core.scenario.Market.usdt;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.payout.PayoutRequest;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.memory.Networks;
import dev.holdfast.core.port.provider.Dispatch;
import dev.holdfast.core.port.provider.PayoutStatus;
import dev.holdfast.core.scenario.Market;
import dev.holdfast.core.scenario.Payout;
import dev.holdfast.core.usecase.reconcile.Webhooks;
import dev.holdfast.importer.rules.OldRecord;
import dev.holdfast.importer.rules.OldState;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;

/** Callbacks, payouts and deadlines of one imported invoice. */
class ImportedInvoiceTest extends ImportedInvoiceScenario {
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
        Payout unclear = refund(paid, Plan.Source.ESCROW, Market.USDT).is("unknown");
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

        market.crashesAfterOne("seen.firstSeen", this::reconcile);
        market.world.pass(Duration.ofMinutes(1));
        reconcileForDays();

        deal(pending).has("held 100");
    }

    private Payout refund(OldRecord attempt, Plan.Source source, Asset asset) {
        PayoutRequest request = new PayoutRequest(
                Plan.Kind.REFUND,
                Plan.Method.SHKEEPER,
                null,
                source,
                asset.network(),
                asset.token(),
                null,
                "As agreed");
        return new Payout(
                market,
                market.service
                        .payouts()
                        .create(Market.ADA, attempt.id(), request)
                        .id());
    }

    private void confirmRefund(OldRecord attempt, TxHash txHash) {
        market.service.confirmations().confirm(Market.ADA, attempt.id(), Plan.Kind.REFUND, txHash);
    }
}
