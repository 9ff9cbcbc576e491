package dev.holdfast.core.scenario;

import static dev.holdfast.core.scenario.Market.ADA;
import static dev.holdfast.core.scenario.Market.BUYER;
import static dev.holdfast.core.scenario.Market.USDT;
import static dev.holdfast.core.scenario.Market.intent;
import static dev.holdfast.core.scenario.Market.keyed;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.PaymentState;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.domain.payin.IntentRequest;
import dev.holdfast.core.domain.payout.PayoutRequest;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.memory.Interceptor;
import java.math.BigDecimal;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** Anything may run twice, or stop halfway. */
class RepeatTest extends Scenario {
    private static final PayoutRequest FORTY = new PayoutRequest(
            Plan.Kind.RELEASE, Plan.Method.TELLER, new BigDecimal("40"), null, null, null, null, null);

    @Test
    void oneKeyReleasesOnceAndKeepsItsFirstAnswer() {
        var order = market.deliveredOrder("100");
        var command = keyed(ADA, "key", "40");
        var first = market.service.payouts().create(command, order.id(), FORTY);
        new Payout(market, first.id()).sendAndSettle();
        var again = market.service.payouts().create(command, order.id(), FORTY);
        assertThat(again)
                .extracting(Instruction::id, Instruction::state)
                .containsExactly(first.id(), Instruction.State.READY);
        order.has("releasable 60", "released 39", "platform_fee 1");
    }

    @Test
    void aKeyCannotBeUsedForAnotherBodyOrAnotherOrder() {
        var one = market.deliveredOrder("100");
        var other = market.deliveredOrder("100");
        market.service.payouts().create(keyed(ADA, "key", "40 of one"), one.id(), FORTY);
        refused(
                "idempotency_mismatch",
                () -> market.service
                        .payouts()
                        .create(keyed(ADA, "key", "all of one"), one.id(), PayoutRequest.all(Plan.Kind.RELEASE)));
        refused(
                "idempotency_mismatch",
                () -> market.service.payouts().create(keyed(ADA, "key", "40 of other"), other.id(), FORTY));
        one.has("releasable 60", "releasing 40");
        other.has("releasable 100");
    }

    @Test
    void aDuplicateThatOvertakesItsOriginalHasTheOnlyEffect() {
        var order = market.deliveredOrder("100");
        Runnable request = () -> market.service.payouts().create(keyed(ADA, "key", "40"), order.id(), FORTY);
        market.justBefore("journal.append", request);
        request.run();
        order.has("releasable 60", "releasing 40");
    }

    @Test
    void aRequestThatChangedNothingChangesNothingWhenRepeatedLater() {
        var order = market.checkout("100");
        var intent = intent("order-1", "offer", USDT, Provider.SCANNER);
        market.checkout(keyed(BUYER, "key", "checkout"), intent);
        order.buyerCancels();
        assertThat(market.checkout(keyed(BUYER, "key", "checkout"), intent)).isEqualTo(order);
        assertThat(order.order().payments()).hasSize(1);
        order.hasNothing();
    }

    @Test
    void aRepeatedHintOrConfirmationKeepsItsFirstAnswerAfterAReorg() {
        var sold = market.deliveredOrder("100");
        var payout = sold.release();
        var bought = market.checkout("100");
        var out = payout.send();
        var in = bought.buyerSends("100");
        for (int round = 0; round < 2; round++) {
            assertThat(market.service
                            .hints()
                            .report(keyed(BUYER, "in", "hash"), bought.id(), in, null)
                            .state()
                            .status())
                    .isEqualTo(PaymentState.Status.PROCESSING);
            assertThat(market.service
                            .confirmations()
                            .confirm(keyed(ADA, "out", "hash"), sold.id(), Plan.Kind.RELEASE, out)
                            .state())
                    .isEqualTo(Instruction.State.SUBMITTED);
            market.chain.reorganise(2);
            market.settles();
        }
        bought.is("pending", "unfunded").hasNothing();
        sold.has("releasing 100");
    }

    @Test
    void aKeyThatIsReusedToAssignATransferAssignsNothing() {
        var order = market.directCheckout("100");
        var hash = order.buyerSends("100");
        market.settles();
        market.service
                .escrows()
                .ship(keyed(ADA, "key", "ship"), market.fundedOrder("5").id());
        refused(
                "idempotency_mismatch",
                () -> market.service.escrows().accept(keyed(ADA, "key", "accept"), order.id(), hash, "It is theirs"));
        order.hasNothing();
    }

    @Test
    void aCommitThatTheClientSendsAgainIsRecognisedWithoutAKey() {
        var order = market.deliveredOrder("100");
        market.world.connect(new Interceptor() {
            @Override
            public <T> T write(String call, Supplier<T> write) {
                T lost = write.get();
                return call.equals("journal.append") ? write.get() : lost;
            }
        });
        order.release("40").is("ready");
        order.has("releasable 60", "releasing 40");
    }

    @Test
    void aPollerThatDiesBetweenClaimAndCommitIsFinishedByTheNext() {
        var order = market.checkout("100");
        order.buyerSends("100");
        market.crashesAt("journal.append", market::settles);
        order.hasNothing();
        market.poll();
        order.has("held 100").buyerConfirmsDelivery().release().send();
        market.crashesAt("journal.append", market::settles);
        market.poll();
        order.has("released 97.5", "platform_fee 2.5");
    }

    @Test
    void aClaimOnAnOldTransferIsCommittedByThePollerIfItsAdminDies() {
        var order = market.directCheckout("100");
        var hash = order.buyerSends("100");
        market.pollerMovesOn();
        market.crashesAt("chain.isSanctioned", () -> order.adminAccepts(hash));
        order.hasNothing();
        market.poll();
        assertThat(market.review()).isEmpty();
        order.is("completed", "funded").has("held 100");
    }

    @Test
    void aReviewItemThatACrashLeftBehindIsClearedByTheAudit() {
        var order = market.directCheckout("100");
        var hash = order.buyerSends("100");
        market.pollerMovesOn();
        market.crashesAt("findings.clear", () -> order.adminAccepts(hash));
        assertThat(market.review()).containsExactly(Finding.Kind.UNCLAIMED_TRANSFER);
        market.audit();
        assertThat(market.review()).isEmpty();
        order.has("held 100");
    }

    @Test
    void whatDiesBeforeItsCommitLeavesNothingOnTheAgendaForLong() {
        var order = market.deliveredOrder("100");
        market.crashesAt("journal.append", order::release);
        market.crashesAt(
                "journal.append",
                () -> market.checkout(
                        BUYER,
                        new IntentRequest(
                                "template-checkout-1",
                                null,
                                "seller",
                                BigDecimal.TEN,
                                null,
                                "bsc",
                                "USDT",
                                Provider.SCANNER,
                                null,
                                Map.of(),
                                "")));
        assertThat(market.world.tasks()).hasSize(2);
        market.later(PAST_THE_DEADLINE);
        assertThat(market.world.tasks()).isEmpty();
        order.has("releasable 100");
    }
}
