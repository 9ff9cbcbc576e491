package dev.holdfast.core.scenario;

import static dev.holdfast.core.scenario.Market.BUYERS_WALLET;
import static dev.holdfast.core.scenario.Market.STRANGER;
import static dev.holdfast.core.scenario.Market.usdt;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.memory.Call;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The cursor has moved past a transaction without its receipt, and only a finding remembers it. */
class UnreadTransactionTest extends Scenario {
    @Test
    void anAuditKeepsTheFindingWhileOnlyItsFirstLogIsBooked() {
        Deal one = market.checkout("100");
        Deal other = market.checkout("50");
        TxHash hash = market.chain.send(
                BUYERS_WALLET,
                List.of(
                        new Call.Send(BUYERS_WALLET, one.address(), usdt("100")),
                        new Call.Send(BUYERS_WALLET, other.address(), usdt("50"))));
        market.chain.mine(1);
        scanMisses(hash);
        remember(firstLogOf(hash));
        one.buyerReports(hash);

        market.bsc.node().isDown = true;
        market.audit();
        market.bsc.node().isDown = false;
        assertThat(market.review()).containsExactly(Finding.Kind.UNREAD_TRANSACTION);

        market.poll();
        other.has("held 50");
        assertThat(market.review()).isEmpty();
    }

    @Test
    void aLogFromBeforeAReorgIsBookedFromTheRealReceipt() {
        Deal order = market.checkout("100");
        TxHash hash = order.buyerSends("100");
        Transfer stale = firstLogOf(hash);
        var dropped = market.chain.reorganise(1);
        market.chain.send(STRANGER, List.of(new Call.Send(STRANGER, BUYERS_WALLET, usdt("1"))));
        dropped.forEach(market.chain::broadcast);
        scanMisses(hash);
        remember(stale);

        market.poll();

        order.has("held 100");
        assertThat(market.review()).isEmpty();
    }

    @Test
    void aTransactionThatAReorgDroppedForGoodIsLeftToAPersonAfterADay() {
        Deal order = market.checkout("100");
        remember(firstLogOf(order.buyerSends("100")));
        market.chain.reorganise(1);

        market.later(Duration.ofHours(23));
        assertThat(market.review()).containsExactly(Finding.Kind.UNREAD_TRANSACTION);
        market.later(Duration.ofHours(2));

        assertThat(market.review()).containsExactly(Finding.Kind.UNBOOKED_TRANSFER);
        order.hasNothing();
    }

    @Test
    void aReceiptThatNeverComesDoesNotStopTheAuditLookingForUnseenDeposits() {
        Deal unread = market.checkout("100");
        remember(firstLogOf(unread.buyerSends("100")));
        market.chain.reorganise(1);
        Deal other = market.checkout("50");
        scanMisses(other.buyerSends("50"));

        market.audit();

        assertThat(market.review())
                .containsExactlyInAnyOrder(Finding.Kind.UNREAD_TRANSACTION, Finding.Kind.MISSING_TRANSFER);
    }

    private Transfer firstLogOf(TxHash hash) {
        return market.chain.receipt(hash).orElseThrow().transfers().get(0);
    }

    private void scanMisses(TxHash hash) {
        market.bsc.node().withheld.add(hash);
        market.pollerMovesOn();
    }

    private void remember(Transfer log) {
        market.world
                .ports()
                .keys()
                .findings()
                .report(Finding.about(log, Finding.Kind.UNREAD_TRANSACTION, "No receipt", null, market.world.now()));
    }
}
