package dev.holdfast.core.scenario;

import static dev.holdfast.core.scenario.Market.ADA;
import static dev.holdfast.core.scenario.Market.BO;
import static dev.holdfast.core.scenario.Market.SELLERS_WALLET;
import static dev.holdfast.core.scenario.Market.USDT;
import static dev.holdfast.core.scenario.Market.usdt;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.domain.review.ReviewItem;
import dev.holdfast.core.memory.Call;
import dev.holdfast.core.memory.Networks;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class TellerPayoutTest extends Scenario {
    @Test
    void aLargePayoutNeedsASecondAdminAndRecordsWhoDidWhat() {
        var order = market.deliveredOrder("1000");
        var payout = order.release().is("awaiting_approval");
        assertThat(payout.now().signingTerms()).isEmpty();
        refused("second_admin_required", () -> payout.approveAs(ADA));
        var paid = payout.approveAs(BO).is("ready").sendAndSettle().now();
        assertThat(paid.created().actor().id()).isEqualTo("ada");
        assertThat(paid.approvedBy()).contains("bo");
        assertThat(paid.settlement().orElseThrow().signer()).isEqualTo(Networks.ESCROW_WALLET);
        order.has("released 975", "platform_fee 25");
    }

    @Test
    void splittingAPayoutDoesNotDodgeTheSecondAdmin() {
        var order = market.deliveredOrder("1200");
        order.release("600").is("ready").sendAndSettle();
        order.refund("400").is("awaiting_approval");
        order.release("200").is("awaiting_approval").cancel().is("cancelled");
        order.has("released 585", "platform_fee 15", "refunding 400", "releasable 200");
    }

    @Test
    void aPayoutThatIsSignedTwicePaysOnceEvenIfNobodyConfirmsIt() {
        var order = market.deliveredOrder("100");
        market.fundedOrder("500").refund("1").sendAndSettle();
        var payout = order.release();
        payout.send();
        payout.sendAndSettle().is("settled");
        refused("already_settled", payout::cancel);
        order.has("released 97.5", "platform_fee 2.5");
        market.chainShows(SELLERS_WALLET, "97.5");
    }

    @Test
    void aSpedUpTransactionSettlesUnderItsNewHash() {
        var order = market.deliveredOrder("100");
        var payout = order.release();
        var slow = market.wallet.sign(payout.now()).get(0);
        var fast = market.wallet.sign(payout.now()).get(0);
        order.confirmRelease(market.chain.broadcast(slow)).is("submitted");
        market.chain.broadcast(fast);
        market.settles();
        assertThat(payout.is("settled").now().txHash()).contains(fast.hash());
        order.has("released 97.5", "platform_fee 2.5");
    }

    @Test
    void aCancelledPayoutIsFreedByAFinalVoidAndItsOldTransactionIsThenHarmless() {
        var order = market.deliveredOrder("100");
        var first = order.release();
        var oldTab = first.now();
        first.cancel().is("cancelling").send();
        market.poll();
        refused("wrong_state", first::retry);
        refused("override_not_needed", () -> first.overrideAs(BO));
        order.has("releasing 100");

        market.settles();
        order.is("completed", "releasable");
        var second = first.is("cancelled").retry();
        assertThat(first.retry()).isEqualTo(second).isNotEqualTo(first);
        market.wallet.send(oldTab);
        second.sendAndSettle();
        order.has("released 97.5", "platform_fee 2.5");
        market.chainShows(SELLERS_WALLET, "97.5");
    }

    @Test
    void aCancelledPayoutThatPaysFirstIsSettled() {
        var order = market.deliveredOrder("100");
        var payout = order.release();
        payout.send();
        payout.cancel().sendAndSettle().is("settled");
        order.has("released 97.5", "platform_fee 2.5");
    }

    @Test
    void anUnsignedPayoutFailsOnlyOnceAFinalBlockIsPastItsDeadline() {
        var order = market.deliveredOrder("100");
        var payout = order.release();
        market.world.pass(Duration.ofHours(25));
        market.chain.mine(1);
        market.poll();
        payout.is("ready");
        market.settles();
        payout.is("failed");
        order.is("completed", "releasable").has("releasable 100");
    }

    @Test
    void aPayoutWhoseLogsAreWithheldIsNotFreedAtItsDeadline() {
        var order = market.deliveredOrder("100");
        var payout = order.release();
        market.bsc.node().withheld.add(payout.send());
        market.later(Duration.ofHours(25));
        market.pollerMovesOn();
        order.has("releasing 100");
        market.bsc.node().recover();
        market.poll();
        order.has("released 97.5", "platform_fee 2.5");
    }

    @Test
    void aPayoutThatAReorgDropsIsHandedOutAgainUnderTheSameId() {
        var order = market.deliveredOrder("100");
        var payout = order.release();
        payout.send();
        market.poll();
        market.chain.reorganise(1);
        market.settles();
        assertThat(payout.is("submitted").retry()).isEqualTo(payout);
        payout.is("ready").sendAndSettle();
        order.has("released 97.5", "platform_fee 2.5");
    }

    @Test
    void aPayoutThatAReorgPutsBelowTheHeadOfItsHandoutStillSettles() {
        var order = market.deliveredOrder("100");
        market.wallet.send(order.release().now());
        market.chain.reorganise(2);
        market.settles();
        assertThat(market.review()).isEmpty();
        order.has("released 97.5", "platform_fee 2.5");
    }

    @Test
    void aBatchSettlesEachOfItsInstructionsAndSkipsAVoidedOne() {
        var one = market.deliveredOrder("100");
        var other = market.deliveredOrder("100");
        var withdrawn = market.deliveredOrder("100");
        var voided = withdrawn.release();
        var batch = List.of(one.release().now(), voided.now(), other.release().now());
        voided.cancel().send();
        market.chain.broadcast(market.wallet.signBatch(batch));
        market.settles();
        one.has("released 97.5", "platform_fee 2.5");
        other.has("released 97.5", "platform_fee 2.5");
        withdrawn.has("releasable 100");
        market.chainShows(SELLERS_WALLET, "195");
    }

    @Test
    void anotherPayoutsHashConfirmsNothing() {
        var one = market.deliveredOrder("100");
        var other = market.deliveredOrder("100");
        other.release();
        var hash = one.release().send();
        market.chain.mineToFinality();
        refused("tx_mismatch", () -> other.confirmRelease(hash));
        refused("tx_mismatch", () -> other.confirmRelease(new TxHash("0x" + "ab".repeat(32))));
        one.confirmRelease(hash).is("settled");
        other.has("releasing 100");
    }

    @Test
    void anIdThatPaysSomethingElseStaysReservedUntilTwoAdminsDecide() {
        var order = market.deliveredOrder("100");
        var payout = order.release();
        market.wallet.sendUnasked(List.of(
                new Call.Sweep(order.id(), USDT), new Call.Pay(payout.id(), SELLERS_WALLET, usdt("1"), Instant.MAX)));
        market.settles();
        assertThat(order.needsAttention()).containsExactly(ReviewItem.Kind.UNKNOWN_PAYOUT);
        assertThat(market.review()).containsExactly(Finding.Kind.UNEXPLAINED_OUTFLOW);
        payout.is("unknown").cancel().is("unknown").overrideAs(BO).is("cancelled");
        order.adjust("1", Account.RELEASABLE, Account.RELEASED).has("releasable 99", "released 1");
    }

    @Test
    void ofTwoAdminsWhoReleaseAtOnceOneWins() {
        var order = market.deliveredOrder("100");
        market.justBefore("journal.append", order::release);
        refused("not_releasable", order::release);
        order.has("releasing 100");
    }
}
