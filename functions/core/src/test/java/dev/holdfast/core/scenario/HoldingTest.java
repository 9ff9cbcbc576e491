package dev.holdfast.core.scenario;

import static dev.holdfast.core.scenario.Market.ADA;
import static dev.holdfast.core.scenario.Market.BO;
import static dev.holdfast.core.scenario.Market.FEE_WALLET;
import static dev.holdfast.core.scenario.Market.SELLER;
import static dev.holdfast.core.scenario.Market.USDT;
import static dev.holdfast.core.scenario.Market.usdt;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.order.FeeTerms;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.domain.review.ReviewItem;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class HoldingTest extends Scenario {
    @Test
    void nothingIsReleasedBeforeDeliveryWhichTheSellerCannotConfirm() {
        refused("not_funded", market.checkout("100")::release);
        var order = market.fundedOrder("100");
        refused("not_releasable", order::release);
        refused("forbidden", () -> market.service.escrows().deliver(SELLER, order.id()));
        refused("not_found", () -> market.service.escrows().deliver(Market.as("nobody", Actor.Role.USER), order.id()));
        order.has("held 100");
    }

    @Test
    void deliveryIsAssumedSomeDaysAfterShipment() {
        market.configure(settings -> settings.assumeDeliveryAfter = Duration.ofDays(7));
        var order = market.fundedOrder("100").ships();
        market.later(Duration.ofDays(6));
        order.ships().is("completed", "funded");
        market.later(Duration.ofDays(1));
        order.is("completed", "releasable").has("releasable 100");
    }

    @Test
    void withoutTheSettingDeliveryIsNeverAssumed() {
        var order = market.fundedOrder("100").ships();
        market.later(Duration.ofDays(365));
        order.has("held 100");
    }

    @Test
    void aDisputeStopsTheDeliveryTimer() {
        market.configure(settings -> settings.assumeDeliveryAfter = Duration.ofDays(7));
        var order = market.fundedOrder("100").ships().buyerDisputes();
        market.later(Duration.ofDays(8));
        order.is("completed", "disputed").has("disputed 100");
    }

    @Test
    void aDisputeHoldsTheFundsUntilItIsResolvedForTheSeller() {
        var order = market.deliveredOrder("100").buyerPays("5").buyerDisputes().is("completed", "disputed");
        refused("dispute_open", order::release);
        refused("dispute_open", order::refund);
        refused("dispute_open", order::refundSurplus);
        order.resolve("100", "0").is("completed", "releasable").release().sendAndSettle();
        order.is("released", "released").has("released 97.5", "platform_fee 2.5", "surplus 5");
    }

    @Test
    void aDisputeResolvedForTheBuyerIsRefundedWithNoFee() {
        var order =
                market.fundedOrder("100").buyerDisputes().resolve("0", "100").has("surplus 100");
        refused("not_releasable", order::release);
        order.refund().sendAndSettle();
        assertThat(order.orderStatus()).isEqualTo(Order.Status.REFUNDED);
        order.is("refunded", "refunded").has("refunded 100");
    }

    @Test
    void aSplitMustAddUpAndPaysBothSides() {
        var order = market.fundedOrder("100").buyerDisputes();
        refused("amount_mismatch", () -> order.resolve("60", "50"));
        order.resolve("60", "40").refund().sendAndSettle();
        order.is("completed", "partially_refunded").has("releasable 60", "refunded 40");
        order.release().sendAndSettle();
        order.is("released", "released").has("released 58.5", "platform_fee 1.5", "refunded 40");
    }

    @Test
    void aDisputeCancelsAPayoutThatWasNeverHandedOut() {
        var order = market.deliveredOrder("1000");
        var payout = order.release().is("awaiting_approval");
        order.buyerDisputes();
        refused("wrong_state", () -> payout.is("cancelled").approveAs(BO));
        refused("dispute_open", payout::retry);
        order.has("disputed 1000");
    }

    @Test
    void aPayoutThatMayBeSignedStaysReservedInADisputeUntilItIsVoided() {
        var order = market.deliveredOrder("100");
        var payout = order.release("60");
        order.buyerDisputes().is("completed", "disputed").has("disputed 40", "releasing 60");
        refused("payout_pending", () -> order.resolve("0", "40"));
        payout.is("cancelling").sendAndSettle().is("cancelled");
        order.has("disputed 100");
    }

    @Test
    void aPayoutThatBeatsTheDisputeIsBookedAndGoesToReview() {
        var order = market.deliveredOrder("100");
        order.release().send();
        order.buyerDisputes();
        market.settles();
        assertThat(order.needsAttention())
                .containsExactly(ReviewItem.Kind.DISPUTE, ReviewItem.Kind.PAID_DURING_DISPUTE);
        order.resolve("0", "0").is("released", "released").has("released 97.5", "platform_fee 2.5");
    }

    @Test
    void aDisputeThatLandsWhileAReleaseIsBeingDecidedWins() {
        var order = market.deliveredOrder("100");
        market.justBefore("journal.append", order::buyerDisputes);
        refused("dispute_open", order::release);
        order.has("disputed 100");
    }

    @Test
    void anEscrowCanLeaveInPartsButNeverMoreThanItHolds() {
        var order = market.fundedOrder("100");
        order.refund("20").sendAndSettle();
        order.is("completed", "partially_refunded")
                .buyerConfirmsDelivery()
                .release("40")
                .sendAndSettle();
        order.has("releasable 40", "released 39", "platform_fee 1", "refunded 20");
        refused("exceeds_balance", () -> order.release("40.01"));
        var rest = order.release();
        refused("exceeds_balance", () -> order.refund("1"));
        rest.sendAndSettle();
        order.is("released", "released").has("released 78", "platform_fee 2", "refunded 20");
    }

    @Test
    void aBuyerWhoBearsTheFeePaysItOnTopAndGetsItBackWithARefund() {
        market.configure(settings -> settings.fee = new FeeTerms(250, FeeTerms.Bearer.BUYER));
        var kept =
                market.checkout("100").buyerPays("100").is("pending", "partial").buyerPays("2.5");
        kept.buyerConfirmsDelivery().release().sendAndSettle();
        kept.has("released 100", "platform_fee 2.5");

        var returned = market.checkout("100").buyerPays("102.5").buyerStatesRefundAddress();
        returned.refund().sendAndSettle();
        returned.is("refunded", "refunded").has("refunded 102.5");
    }

    @Test
    void theFeeIsFixedAtCheckoutAndAPlatformThatBearsItTakesNone() {
        market.configure(settings -> settings.fee = new FeeTerms(250, FeeTerms.Bearer.PLATFORM));
        var order = market.deliveredOrder("100");
        market.configure(settings -> settings.fee = new FeeTerms(900, FeeTerms.Bearer.SELLER));
        order.release().sendAndSettle();
        order.has("released 100");
    }

    @Test
    void earnedFeesAreWithdrawnOnceByAnInstructionOfTheirOwn() {
        var order = market.deliveredOrder("100");
        order.release().sendAndSettle();
        var orders = List.of(order.now().orderId());
        market.service.fees().withdraw(ADA, USDT, orders).forEach(market.wallet::send);
        assertThat(market.service.fees().withdraw(ADA, USDT, orders)).isEmpty();
        market.settles();
        assertThat(order.now().funds().platformFee()).isEqualTo(usdt("2.5"));
        order.is("released", "released").has("released 97.5", "fee_withdrawn 2.5");
        market.chainShows(FEE_WALLET, "2.5");
    }

    @Test
    void anAdjustmentNamesItsAdminAndReasonAndCannotCreateMoney() {
        var order = market.fundedOrder("100").adjust("10", Account.HELD, Account.SURPLUS);
        var entry = order.now().entries().get(1);
        assertThat(entry.stamp().actor()).isEqualTo(ADA.actor());
        assertThat(order.now().notes()).containsEntry(entry.stamp().version(), "A correction");
        refused("exceeds_balance", () -> order.adjust("1", Account.OUTSIDE, Account.HELD));
        refused("invalid_field", () -> order.adjust("1", Account.HELD, Account.RELEASING));
        order.adjust("4", Account.SURPLUS, Account.OUTSIDE).adjust("1", Account.OUTSIDE, Account.SURPLUS);
        order.has("held 90", "surplus 7");
    }
}
