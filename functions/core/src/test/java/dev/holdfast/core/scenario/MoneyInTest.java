package dev.holdfast.core.scenario;

import static dev.holdfast.core.scenario.Market.BUYER;
import static dev.holdfast.core.scenario.Market.REFUND_ADDRESS;
import static dev.holdfast.core.scenario.Market.SELLERS_WALLET;
import static dev.holdfast.core.scenario.Market.USDT;
import static dev.holdfast.core.scenario.Market.intent;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.domain.payin.IntentRequest;
import dev.holdfast.core.domain.review.ReviewItem;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;

class MoneyInTest extends Scenario {
    @Test
    void anOrderFromCheckoutToPayout() {
        var order = market.checkout("100").is("pending", "unfunded");
        assertThat(order.orderStatus()).isEqualTo(Order.Status.RECEIVED_OFFERS);

        order.buyerSends("100");
        market.poll();
        order.is("processing", "unfunded").hasNothing();

        market.settles();
        order.is("completed", "funded").has("held 100");
        assertThat(order.order().offers().stream().map(order.order()::statusOf))
                .containsExactly(Order.OfferStatus.ACCEPTED, Order.OfferStatus.REJECTED);

        order.buyerConfirmsDelivery().is("completed", "releasable").has("releasable 100");

        var payout = order.release().is("ready");
        order.is("completed", "releasing").has("releasing 100");

        order.confirmRelease(payout.send()).is("submitted");
        market.settles();
        payout.is("settled");
        assertThat(order.orderStatus()).isEqualTo(Order.Status.SELLER_PAID);
        order.is("released", "released").has("released 97.5", "platform_fee 2.5");
        market.chainShows(SELLERS_WALLET, "97.5");
    }

    @Test
    void aPartPaymentIsHeldUntilATopUpCompletesIt() {
        var order =
                market.checkout("100").buyerPays("40").is("pending", "partial").has("held 40");
        refused("not_funded", order::buyerConfirmsDelivery);
        refused("payment_in_progress", order::buyerCancels);
        order.buyerSends("60");
        market.poll();
        order.is("processing", "partial");
        market.settles();
        order.is("completed", "funded").has("held 100");
    }

    @Test
    void theExcessOfAnOverpaymentIsRefundedAndTheEscrowStaysWhole() {
        var order = market.checkout("100")
                .buyerPays("130")
                .is("completed", "funded")
                .has("held 100", "surplus 30");
        assertThat(order.needsAttention()).containsExactly(ReviewItem.Kind.SURPLUS);
        order.buyerStatesRefundAddress().refundSurplus().sendAndSettle();
        order.is("completed", "funded").has("held 100", "refunded 30");
        market.chainShows(REFUND_ADDRESS, "30");
    }

    @Test
    void anUnpaidOrderExpiresAndCanBePaidAnew() {
        var first = market.checkout("100");
        market.later(Duration.ofHours(1));
        first.is("pending", "unfunded");
        market.later(Duration.ofSeconds(1));
        first.is("failed", "cancelled").hasNothing();
        market.checkout(BUYER, intent("order-1", "offer", USDT, Provider.SCANNER))
                .buyerPays("100")
                .has("held 100");
    }

    @Test
    void aPartPaymentBecomesSurplusAtExpiryAndCanBeRefunded() {
        var order = market.checkout("100").buyerPays("40");
        market.later(PAST_THE_DEADLINE);
        order.is("failed", "cancelled").has("surplus 40");
        order.buyerStatesRefundAddress().refund().sendAndSettle();
        order.is("refunded", "refunded").has("refunded 40");
    }

    @Test
    void anAdminCanAcceptAShortPaymentAndTheSellerGetsWhatCame() {
        var order = market.checkout("100")
                .buyerPays("80")
                .adminAccepts()
                .is("completed", "funded")
                .has("held 80");
        order.buyerConfirmsDelivery().release().sendAndSettle();
        order.is("released", "released").has("released 78", "platform_fee 2");
    }

    @Test
    void aLatePaymentIsSurplusUntilAnAdminAcceptsIt() {
        var order = market.checkout("100");
        market.later(PAST_THE_DEADLINE);
        refused("nothing_to_accept", order::adminAccepts);
        order.buyerPays("110").is("failed", "cancelled").has("surplus 110");
        order.adminAccepts().is("completed", "funded").has("held 100", "surplus 10");
    }

    @Test
    void aPaymentAfterCancellationIsSurplus() {
        var order = market.checkout("100").buyerCancels().is("cancelled", "cancelled");
        order.buyerPays("100").is("cancelled", "cancelled").has("surplus 100");
    }

    @Test
    void aSecondPaymentOfAFundedOrderIsSurplus() {
        var order = market.fundedOrder("100").buyerPays("100");
        refused("already_funded", () -> market.checkout(BUYER, intent("order-1", "offer", USDT, Provider.SCANNER)));
        refused("already_funded", order::buyerCancels);
        order.is("completed", "funded").has("held 100", "surplus 100");
    }

    @Test
    void moneyForAReplacedPaymentCannotFundTheOrderASecondTime() {
        var first = market.checkout("100");
        assertThat(market.checkout(BUYER, intent("order-1", "offer", USDT, Provider.SCANNER)))
                .isEqualTo(first);
        var second = market.checkout(BUYER, intent("order-1", "rival", USDT, Provider.SCANNER));
        first.buyerPays("100").is("cancelled", "cancelled");
        second.buyerPays("77").has("held 77");
        refused("already_funded", first::adminAccepts);
        first.has("surplus 100");
    }

    @Test
    void withinTheToleranceAShortPaymentFundsAndTheBooksShowWhatArrived() {
        market.configure(settings -> settings.toleranceBps = 100);
        market.checkout("100").buyerPays("98.999999").is("pending", "partial").has("held 98.999999");
        market.checkout("100").buyerPays("99").is("completed", "funded").has("held 99");
    }

    @Test
    void twoBuyersCanUseOneTemplateCheckoutId() {
        var intent = new IntentRequest(
                "template-checkout-7",
                null,
                "seller",
                new BigDecimal("20"),
                null,
                "bsc",
                "USDT",
                Provider.SCANNER,
                null,
                Map.of(),
                "");
        var mine = market.checkout(BUYER, intent).buyerPays("20");
        var theirs = market.checkout(Market.as("other", Actor.Role.USER), intent);
        assertThat(market.checkout(BUYER, intent)).isEqualTo(mine);
        assertThat(mine.now().terms().priceVerified()).isFalse();
        mine.has("held 20");
        theirs.is("pending", "unfunded").hasNothing();
    }
}
