package dev.holdfast.core.scenario;

import static dev.holdfast.core.memory.Networks.ESCROW_WALLET;
import static dev.holdfast.core.scenario.Market.ADA;
import static dev.holdfast.core.scenario.Market.BO;
import static dev.holdfast.core.scenario.Market.SELLERS_WALLET;
import static dev.holdfast.core.scenario.Market.STRANGER;
import static dev.holdfast.core.scenario.Market.USDT;
import static dev.holdfast.core.scenario.Market.usdt;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.audit.Solvency;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.payout.PayoutRequest;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.memory.Call;
import dev.holdfast.core.memory.Interceptor;
import dev.holdfast.core.port.chain.ChainUnavailable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** An order is paid only from its own money, and the audit counts only money that can be moved. */
class BackingTest extends Scenario {

    @Test
    void aFrozenDepositIsNotRefundedFromAnotherOrdersMoney() {
        Deal swept = market.deliveredOrder("100").isSwept();
        Deal frozen = market.fundedOrder("100");
        market.chain.freeze(USDT, frozen.address());

        refused("not_backed", frozen::refund);
        Solvency audit = market.audit();

        assertThat(market.finding(Finding.Kind.NOT_BACKED).paymentId()).isEqualTo(frozen.id());
        assertThat(market.finding(Finding.Kind.SHORTFALL).paymentIds()).containsExactly(frozen.id());
        assertThat(audit.lines().get(0).shortfall()).isEqualTo(usdt("100"));
        frozen.has("held 100");
        swept.release().sendAndSettle().is("settled");

        market.chain.unfreeze(USDT, frozen.address());
        assertThat(market.audit().isProven()).isTrue();
        assertThat(market.review()).isEmpty();
        frozen.refund().sendAndSettle().is("settled");
    }

    @Test
    void onlyThePartThatWasSweptBeforeTheFreezeIsPaid() {
        market.fundedOrder("500").isSwept();
        Deal order = market.fundedOrder("100").isSwept().buyerPays("30");
        market.chain.freeze(USDT, order.address());

        assertThat(order.buyerConfirmsDelivery()
                        .releasePlainly(null)
                        .now()
                        .signingTerms()
                        .orElseThrow()
                        .nonces()
                        .count())
                .as("no sweep that would revert")
                .isOne();
        refused("not_backed", order::refundSurplus);
    }

    @Test
    void everyWayToASignatureAsksAgain() {
        market.fundedOrder("900").isSwept();
        Deal small = market.deliveredOrder("100");
        Deal large = market.deliveredOrder("2000");
        Payout ready = small.release("40");
        Payout cancelled = small.release("40").cancel().sendAndSettle().is("cancelled");
        Payout approved = large.release("1000").approveAs(BO);
        Payout waiting = large.release();
        assertThat(ready.blocker()).isEmpty();
        market.chain.freeze(USDT, small.address());
        market.chain.freeze(USDT, large.address());

        assertThat(ready.blocker()).contains("not_backed");
        refused("not_backed", ready::retry);
        refused("not_backed", cancelled::retry);
        refused("not_backed", () -> small.releasePlainly("10"));
        refused("not_backed", () -> waiting.approveAs(BO));
        refused("not_backed", () -> approved.approveAs(BO));
        refused("not_backed", () -> market.service.payouts().requirePayableTogether(ADA.actor(), List.of(ready.now())));
    }

    @Test
    void twoAdminsOverruleItOnceTheLossIsMadeGood() {
        Deal order = market.fundedOrder("100");
        refused("wrong_state", () -> overrules(ADA, order));
        market.chain.freeze(USDT, order.address());

        assertThat(overrules(ADA, order)).isFalse();
        assertThat(overrules(ADA, order)).isFalse();
        refused("not_backed", order::refund);
        assertThat(overrules(BO, order)).isTrue();
        refused("not_backed", order::refund);
        market.operatorPaysIn(ESCROW_WALLET, "100");
        order.buyerPays("0.01").refund().sendAndSettle().is("settled");

        market.chain.unfreeze(USDT, order.address());
        order.isSwept().buyerPays("20");
        market.chain.freeze(USDT, order.address());
        refused("not_backed", order::refundSurplus);
    }

    @Test
    void whatAnEarlierReleaseBookedTwiceIsNotPaidUntilItIsWrittenOff() {
        market.fundedOrder("500").isSwept();
        for (Deal order :
                List.of(market.checkout("100"), market.directCheckout("100"), market.custodialCheckout("100"))) {
            TxHash hash = order.buyerSends("50");
            order.wasBookedUnpinned(hash, 0).wasBookedUnpinned(hash, 9).buyerStatesRefundAddress();
            Runnable refund =
                    () -> market.service.payouts().create(ADA, order.id(), PayoutRequest.all(Plan.Kind.REFUND));

            refused("not_backed", refund);
            order.adjust("50", Account.HELD, Account.OUTSIDE);
            refund.run();
            order.has("refunding 50");
        }
    }

    @Test
    void whatAnEarlierReleaseBookedToTwoOrdersIsPaidForNeither() {
        market.fundedOrder("500").isSwept();
        Deal first = market.directCheckout("100").buyerStatesRefundAddress();
        Deal second = market.directCheckout("100").buyerStatesRefundAddress();
        TxHash hash = first.buyerSends("100");

        first.wasBookedUnpinned(hash, 0);
        second.wasBookedUnpinned(hash, 7);
        market.audit();

        refused("not_backed", first::refund);
        refused("not_backed", second::refund);
    }

    @Test
    void aCustodianDoesNotPayForAnInvoiceAddressThatItCannotEmpty() {
        Deal order = market.deliveredCustodialOrder("100");
        market.chain.freeze(USDT, order.address());

        refused(
                "not_backed",
                () -> market.service.payouts().create(ADA, order.id(), PayoutRequest.all(Plan.Kind.RELEASE)));
    }

    @Test
    void aRequestThatIsRepeatedUnderItsKeyDoesNotGetRoundTheGate() {
        Deal order = market.deliveredOrder("100");
        Command keyed = Market.keyed(ADA, "key", "body");
        Supplier<Stream<String>> blockers = () -> market
                .service
                .payouts()
                .blockersOfAnswers(
                        keyed,
                        List.of(market.service
                                .payouts()
                                .create(keyed, order.id(), PayoutRequest.all(Plan.Kind.RELEASE))))
                .values()
                .stream()
                .map(Refusal::code);
        assertThat(blockers.get()).isEmpty();

        market.chain.freeze(USDT, SELLERS_WALLET);
        assertThat(blockers.get()).containsExactly("recipient_frozen");
        order.buyerDisputes();
        assertThat(blockers.get()).containsExactly("wrong_state");
    }

    @Test
    void whatTheEscrowWalletPaysToADepositAddressStaysUnexplainedAndIsNotPaidOut() {
        market.fundedOrder("100").isSwept();
        Deal order = market.checkout("100").buyerStatesRefundAddress();
        market.wallet.sendUnasked(List.of(new Call.Send(ESCROW_WALLET, order.address(), usdt("100"))));
        market.settles();

        market.audit();
        market.audit();

        assertThat(market.review()).containsExactlyInAnyOrder(Finding.Kind.UNEXPLAINED_OUTFLOW, Finding.Kind.SHORTFALL);
        assertThat(market.finding(Finding.Kind.SHORTFALL).paymentIds()).containsExactly(order.id());
        refused("not_backed", order::refund);
        order.buyerSends("100");
        refused("not_backed", order::refund);
    }

    @Test
    void aShortfallStaysWhileTheChainOrTheBooksCannotBeRead() {
        market.fundedOrder("100").isSwept();
        market.wallet.sendUnasked(List.of(new Call.Send(ESCROW_WALLET, STRANGER, usdt("40"))));
        market.settles();
        market.audit();

        market.bsc.node().isDown = true;
        assertThat(market.audit().hasShortfall()).isTrue();
        market.bsc.node().recover();
        market.bsc.node().lag = 2;
        assertThat(market.audit().hasShortfall()).isTrue();
        market.bsc.node().recover();
        assertThat(market.service.auditor().audit(() -> true).hasShortfall()).isTrue();
        assertThat(market.review()).contains(Finding.Kind.SHORTFALL);

        market.transfer(STRANGER, ESCROW_WALLET, usdt("40"));
        market.settles();
        assertThat(market.audit().isProven()).isTrue();
        assertThat(market.review()).doesNotContain(Finding.Kind.SHORTFALL);
    }

    @Test
    void aFrozenWalletBacksNothing() {
        Deal order = market.fundedOrder("100").isSwept();
        market.chain.freeze(USDT, ESCROW_WALLET);

        refused("not_backed", order::refund);
        assertThat(market.audit().lines().get(0).shortfall()).isEqualTo(usdt("100"));
    }

    @Test
    void aBatchIsRefusedIfTheWalletCoversEachPayoutButNotAll() {
        Payout first = market.fundedOrder("100").isSwept().refund();
        Payout second = market.fundedOrder("100").isSwept().refund();
        market.wallet.sendUnasked(List.of(new Call.Send(ESCROW_WALLET, STRANGER, usdt("50"))));
        market.settles();

        assertThat(first.blocker()).isEmpty();
        refused(
                "not_backed",
                () -> market.service.payouts().requirePayableTogether(ADA.actor(), List.of(first.now(), second.now())));
    }

    @Test
    void aPayoutThatIsMinedButNotFinalIsNotTakenForUnbacked() {
        Payout release = market.deliveredOrder("100").release();
        release.send();

        assertThat(release.blocker()).isEmpty();
    }

    @Test
    void aNodeThatIsBehindTheBooksAccusesNobody() {
        Deal order = market.fundedOrder("100");
        market.bsc.node().lag = 6;

        assertThatThrownBy(order::refund).isInstanceOf(ChainUnavailable.class);
        assertThat(market.review()).isEmpty();
    }

    @Test
    void fiftyPayoutsCostTheChainNoMoreQuestionsThanOne() {
        List<Instruction> ready = Stream.generate(
                        () -> market.deliveredOrder("10").release().now())
                .limit(50)
                .toList();
        List<String> calls = new ArrayList<>();
        market.world.connect(new Interceptor() {
            @Override
            public void read(String call) {
                if (call.startsWith("chain.")) calls.add(call);
            }
        });

        market.service.payouts().requirePayableTogether(ADA.actor(), ready);

        assertThat(calls).hasSizeBetween(1, 9);
    }

    @Test
    void aCustodianIsNotAskedToPayWhileItIsOfflineOrShort() {
        Deal order = market.deliveredCustodialOrder("100");
        Runnable release = () -> market.service.payouts().create(ADA, order.id(), PayoutRequest.all(Plan.Kind.RELEASE));

        market.custodian.balance = null;
        refused("custodian_unavailable", release);
        market.custodian.balance = new BigDecimal("97");
        refused("custodian_unavailable", release);
        assertThat(market.custodian.sent).isEmpty();

        market.custodian.balance = new BigDecimal("97.5");
        release.run();
        assertThat(market.custodian.sent).hasSize(1);
        assertThat(market.review()).isEmpty();
    }

    private boolean overrules(Command admin, Deal order) {
        return market.service
                .overrulings()
                .overrule(admin, order.id(), null, null, "We have paid it in ourselves")
                .isAgreed();
    }
}
