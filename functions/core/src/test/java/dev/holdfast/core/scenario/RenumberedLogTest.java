package dev.holdfast.core.scenario;

import static dev.holdfast.core.memory.Networks.ESCROW_WALLET;
import static dev.holdfast.core.scenario.Market.ADA;
import static dev.holdfast.core.scenario.Market.BUYERS_WALLET;
import static dev.holdfast.core.scenario.Market.STRANGER;
import static dev.holdfast.core.scenario.Market.usdt;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.core.domain.chain.Proof;
import dev.holdfast.core.domain.chain.Receipt;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.TransferId;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.payin.Crediting;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.memory.Call;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Nodes give one log different indexes, and it still counts once. */
class RenumberedLogTest extends Scenario {

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aDepositIsBookedOnce(boolean byAnEarlierRelease) {
        Deal order = market.checkout("100");
        TxHash hash = order.buyerSends("50");
        if (byAnEarlierRelease) order.wasBookedUnpinned(hash, 0);
        else market.settles();

        market.chain.mineToFinality();
        renumber(7, false);
        market.poll();
        order.buyerReports(hash).is("pending", "partial").has("held 50");
    }

    @Test
    void equalTransfersOfOneTransactionAllCountThoughOneTakesTheOthersIndex() {
        Deal first = market.checkout("100");
        Deal second = market.checkout("100");
        TxHash hash = market.chain.send(
                BUYERS_WALLET,
                Stream.of(first, first, second)
                        .map(deal -> new Call.Send(BUYERS_WALLET, deal.address(), usdt("30")))
                        .toList());
        market.chain.mineToFinality();
        second.buyerReports(hash);

        renumber(1, false);
        market.poll();
        renumber(0, false);
        market.poll();

        first.has("held 60");
        second.has("held 30");
    }

    @Test
    void aTransferIsBookedThoughItIsShownUnderAnIndexThatAnEarlierReleaseBookedAnotherUnder() {
        Deal first = market.checkout("100");
        Deal second = market.checkout("100");
        TxHash hash = market.chain.send(
                BUYERS_WALLET,
                Stream.of(first, second)
                        .map(deal -> new Call.Send(BUYERS_WALLET, deal.address(), usdt("100")))
                        .toList());
        market.chain.mineToFinality();
        first.wasBookedUnpinned(hash, 1);

        second.buyerReports(hash).has("held 100");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void dustAndFloodsOfItAreSummedOnce(boolean byAnEarlierRelease) {
        Deal order = market.fundedOrder("100");
        for (int i = 0; i < 5; i++) order.buyerSends("0.5");
        market.settles();
        market.pollerMovesOn();
        order.buyerSends("0.5");
        market.transfer(
                STRANGER, order.address(), Collections.nCopies(30, usdt("0.1")).toArray(Money[]::new));
        market.settles();

        renumber(3, byAnEarlierRelease);
        market.poll();

        order.has("held 100", "surplus 6");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aTransferToTheWalletFundsOneOrder(boolean byAnEarlierRelease) {
        Deal first = market.directCheckout("100").signedBy(BUYERS_WALLET);
        TxHash hash = first.buyerSends("100");
        if (byAnEarlierRelease) first.wasBookedUnpinned(hash, 0);
        else market.settles();
        market.chain.mineToFinality();
        Deal second = market.directCheckout("100").signedBy(BUYERS_WALLET);

        renumber(7, byAnEarlierRelease);
        refused("tx_mismatch", () -> second.buyerReports(hash));
        market.poll();

        first.has("held 100");
        second.hasNothing();
        assertThat(market.review()).isEmpty();
    }

    @Test
    void anAuditPinsWhatAnAdminAssignedUnderAnEarlierRelease() {
        Deal first = market.directCheckout("100");
        TxHash hash = first.buyerSends("100");
        first.wasBookedUnpinned(hash, 0);
        market.chain.mineToFinality();
        market.pollerMovesOn();

        renumber(7, true);
        market.audit();

        refused(
                "tx_mismatch",
                () -> market.directCheckout("100").signedBy(BUYERS_WALLET).buyerReports(hash));
    }

    @Test
    void oneOutflowSettlesOneOfTwoEqualPayouts() {
        Payout first = market.deliveredOrder("100").isSwept().releasePlainly(null);
        Payout second = market.deliveredOrder("100").isSwept().releasePlainly(null);
        first.sendAndSettle();

        renumber(7, false);
        market.poll();

        first.is("settled");
        second.is("ready");
        assertThat(market.review()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSettledPayoutRaisesNoAlarm(boolean byAnEarlierRelease) {
        Deal order = market.deliveredOrder("100");
        market.pollerMovesOn();
        TxHash hash = order.release().send();
        market.settles();

        renumber(7, byAnEarlierRelease);
        market.poll();

        order.confirmRelease(hash).is("settled");
        assertThat(market.review()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aDismissedTransferIsClaimedForGood(boolean byAnEarlierRelease) {
        TxHash hash = market.transfer(BUYERS_WALLET, ESCROW_WALLET, usdt("100"));
        market.settles();
        String finding = market.finding(Finding.Kind.UNCLAIMED_TRANSFER).id();
        if (byAnEarlierRelease)
            market.world.ports().keys().findings().dismiss(finding, ADA.actor(), "Sent back", market.world.now());
        else market.dismiss(Finding.Kind.UNCLAIMED_TRANSFER);
        Deal order = market.directCheckout("100").signedBy(BUYERS_WALLET);

        renumber(7, byAnEarlierRelease);
        refused("tx_mismatch", () -> order.buyerReports(hash));
        refused("tx_mismatch", () -> order.adminAccepts(hash));
        market.poll();

        order.hasNothing();
        assertThat(market.review()).isEmpty();
    }

    @Test
    void aTransferThatIsClaimedAtTheLastMomentCannotBeDismissed() {
        Deal order = market.directCheckout("100");
        TxHash hash = order.buyerSends("100");
        market.settles();

        market.justBefore("claims.claim", () -> order.signedBy(BUYERS_WALLET).buyerReports(hash));
        refused("not_dismissible", () -> market.dismiss(Finding.Kind.UNCLAIMED_TRANSFER));

        order.has("held 100");
    }

    @Test
    void aTransactionThatPaysMoreWhenMinedAgainIsNotBookedBesideItself() {
        Deal order = market.checkout("100");
        TxHash hash = order.buyerSends("50");
        market.settles();
        Receipt first = market.chain.receipt(hash).orElseThrow();
        Transfer larger = new Transfer(
                new TransferId("bsc", hash, 9),
                BUYERS_WALLET,
                order.address(),
                usdt("60"),
                first.block().number());
        Receipt again = new Receipt(hash, true, first.block(), BUYERS_WALLET, List.of(larger), List.of(), List.of());

        assertThat(Crediting.unbooked(order.now(), Proof.in(again, order.address())))
                .isEmpty();
    }

    private void renumber(int shift, boolean afterAnUpgrade) {
        if (afterAnUpgrade) market.world.forgetRegisterAndIds();
        market.bsc.node().logIndexShift = shift;
    }
}
