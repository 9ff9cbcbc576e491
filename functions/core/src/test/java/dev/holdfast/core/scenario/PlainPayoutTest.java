package dev.holdfast.core.scenario;

import static dev.holdfast.core.scenario.Market.ADA;
import static dev.holdfast.core.scenario.Market.BO;
import static dev.holdfast.core.scenario.Market.SELLERS_WALLET;
import static dev.holdfast.core.scenario.Market.STRANGER;
import static dev.holdfast.core.scenario.Market.USDC;
import static dev.holdfast.core.scenario.Market.USDT;
import static dev.holdfast.core.scenario.Market.usdt;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.order.SigningTerms;
import dev.holdfast.core.domain.payout.PayoutRequest;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.memory.Call;
import dev.holdfast.core.memory.Networks;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The {@code admin_wallet} method. */
class PlainPayoutTest extends Scenario {
    @Test
    void aPlainPayoutNeedsAReasonSweepsFirstAndSettlesWhenFinal() {
        var order = market.deliveredOrder("100");
        var noReason =
                new PayoutRequest(Plan.Kind.RELEASE, Plan.Method.ADMIN_WALLET, null, null, null, null, null, null);
        refused("missing_field", () -> market.service.payouts().create(ADA, order.id(), noReason));
        var payout = order.releasePlainly("100");
        assertThat(payout.now().signingTerms().orElseThrow().nonces()).isEqualTo(new SigningTerms.Nonces(0, 1));
        order.confirmRelease(payout.send()).is("submitted");
        order.has("releasing 100");
        market.settles();
        order.is("released", "released").has("released 97.5", "platform_fee 2.5");
    }

    @Test
    void signedTwiceItIsMinedOnceBecauseItNamesItsNonce() {
        var order = swept(market.deliveredOrder("500"));
        var payout = order.releasePlainly("100");
        payout.send();
        payout.sendAndSettle();
        market.chainShows(SELLERS_WALLET, "97.5");
        order.has("releasable 400", "released 97.5", "platform_fee 2.5");
    }

    @Test
    void onlyTheRightTokenSenderRecipientAndAmountMinedAfterwardsSettleIt() {
        var order = swept(market.deliveredOrder("500"));
        market.transfer(STRANGER, Networks.ESCROW_WALLET, USDC.exactly(new BigDecimal("97.5"), "amount"));
        var earlier = walletSends(SELLERS_WALLET, usdt("97.5"));
        var payout = order.releasePlainly("100");
        var wrong = List.of(
                earlier,
                walletSends(SELLERS_WALLET, USDC.exactly(new BigDecimal("97.5"), "amount")),
                market.transfer(STRANGER, SELLERS_WALLET, usdt("97.5")),
                walletSends(STRANGER, usdt("97.5")),
                walletSends(SELLERS_WALLET, usdt("97.4")));
        market.settles();
        wrong.forEach(hash -> refused("tx_mismatch", () -> order.confirmRelease(hash)));
        payout.is("ready");
        order.has("releasable 400", "releasing 100");
    }

    @Test
    void oneLogSettlesOneOfTwoEqualPayouts() {
        var one = swept(market.deliveredOrder("100"));
        var other = swept(market.deliveredOrder("100"));
        var payout = one.releasePlainly("100");
        other.releasePlainly("100");
        var hash = payout.send();
        market.settles();
        refused("tx_mismatch", () -> other.confirmRelease(hash));
        one.has("released 97.5", "platform_fee 2.5");
        other.has("releasing 100");
    }

    @Test
    void cancellingFreesTheMoneyOnlyWhenTheNonceIsFinallySpentOnSomethingElse() {
        var order = market.deliveredOrder("100");
        var payout = order.releasePlainly("100").cancel();
        market.later(Duration.ofDays(30));
        payout.is("cancelling").send();
        market.poll();
        order.has("releasing 100");
        market.settles();
        payout.is("cancelled");
        order.has("releasable 100");
    }

    @Test
    void aSecondAdminCanOverrideAndALatePayoutIsThenFlagged() {
        var order = market.deliveredOrder("100");
        var payout = order.releasePlainly("100");
        var oldTab = payout.now();
        refused("second_admin_required", () -> payout.overrideAs(BO));
        refused("second_admin_required", () -> payout.cancel().overrideAs(ADA));
        payout.overrideAs(BO).is("cancelled");
        market.wallet.send(oldTab);
        market.settles();
        assertThat(market.review()).containsExactly(Finding.Kind.UNEXPLAINED_OUTFLOW);
        order.has("releasable 100");
    }

    @Test
    void aPayoutWhoseLogIsWithheldIsFoundThroughItsNonceCancelledOrNot() {
        var order = market.deliveredOrder("100");
        var kept = order.releasePlainly("40");
        market.bsc.node().withheld.add(kept.send());
        var cancelled = order.releasePlainly("60");
        market.bsc.node().withheld.add(cancelled.send());
        cancelled.cancel();
        market.settles();
        order.has("released 97.5", "platform_fee 2.5");
    }

    @Test
    void aCancelledPayoutThatAReorgPutsBelowTheHeadOfItsHandoutIsSettledNotFreed() {
        var order = market.deliveredOrder("100");
        var payout = order.releasePlainly("100");
        market.wallet.send(payout.now());
        market.chain.reorganise(2);
        payout.cancel();
        market.settles();
        assertThat(market.review()).isEmpty();
        order.has("released 97.5", "platform_fee 2.5");
    }

    @Test
    void aPayoutWhoseTransferSettledItsTwinIsNotFreedWhileTheTwinsTransactionIsOut() {
        var one = swept(market.deliveredOrder("100"));
        var twin = swept(market.deliveredOrder("100"));
        var payout = one.releasePlainly("100");
        var twinsTab = twin.releasePlainly("100").now();
        twin.confirmRelease(payout.send());
        payout.cancel();
        market.settles();
        payout.is("cancelling");

        market.wallet.send(twinsTab);
        market.settles();
        market.chainShows(SELLERS_WALLET, "195");
        one.has("released 97.5", "platform_fee 2.5");
        twin.has("released 97.5", "platform_fee 2.5");
    }

    @Test
    void confirmingTheLaterOfTwoEqualPayoutsFirstStillSettlesBoth() {
        var order = market.deliveredOrder("200");
        order.releasePlainly("100").send();
        var hash = order.releasePlainly("100").send();
        market.chain.mineToFinality();
        order.confirmRelease(hash).is("settled");
        market.poll();
        assertThat(market.review()).isEmpty();
        order.has("released 195", "platform_fee 5");
    }

    @Test
    void aTransferClaimedForATwinThatAnotherTransferThenSettledPassesToItsOwnPayout() {
        var one = swept(market.deliveredOrder("100"));
        var other = swept(market.deliveredOrder("100"));
        var first = one.releasePlainly("100").send();
        var second = other.releasePlainly("100").send();
        market.chain.mineToFinality();
        market.crashesAt("journal.append", () -> one.confirmRelease(second));
        one.confirmRelease(first).is("settled");

        market.poll();
        market.audit();

        one.has("released 97.5", "platform_fee 2.5");
        other.has("released 97.5", "platform_fee 2.5");
        assertThat(market.review()).isEmpty();
    }

    @Test
    void aTransferClaimedForATwinThatWasThenOverriddenLeavesThePayoutToPeople() {
        var one = swept(market.deliveredOrder("100"));
        var other = swept(market.deliveredOrder("100"));
        var payout = one.releasePlainly("100");
        var twin = other.releasePlainly("100");
        var hash = payout.send();
        market.chain.mineToFinality();
        market.crashesAt("journal.append", () -> other.confirmRelease(hash));
        twin.cancel().overrideAs(BO);
        payout.cancel();
        market.poll();
        payout.is("unknown");
        one.has("releasing 100");
    }

    private Deal swept(Deal order) {
        market.chain.send(STRANGER, List.of(new Call.Sweep(order.id(), USDT)));
        market.settles();
        return order;
    }

    private TxHash walletSends(Address to, Money amount) {
        var hash = market.wallet.sendUnasked(List.of(new Call.Send(Networks.ESCROW_WALLET, to, amount)));
        market.chain.mine(1);
        return hash;
    }
}
