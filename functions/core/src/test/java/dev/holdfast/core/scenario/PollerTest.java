package dev.holdfast.core.scenario;

import static dev.holdfast.core.scenario.Market.ETHEREUM_USDT;
import static dev.holdfast.core.scenario.Market.STRANGER;
import static dev.holdfast.core.scenario.Market.USDT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.memory.Call;
import dev.holdfast.core.port.chain.ChainUnavailable;
import dev.holdfast.core.port.store.Cursors;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PollerTest extends Scenario {
    @Test
    void aLogThatALaggingNodeLeftOutIsFoundOnTheNextPass() {
        var order = market.checkout("100");
        market.bsc.node().logLag = 8;
        order.buyerPays("100").hasNothing();
        market.bsc.node().recover();
        market.poll();
        order.has("held 100");
    }

    @Test
    void beforeExpiryTheBalanceRevealsAMissedTransferEvenIfItWasSwept() {
        var order = market.checkout("100");
        market.bsc.node().withheld.add(order.buyerSends("100"));
        market.chain.send(STRANGER, List.of(new Call.Sweep(order.id(), USDT)));
        market.pollerMovesOn();
        market.bsc.node().recover();
        market.poll();
        order.hasNothing();
        market.later(PAST_THE_DEADLINE);
        order.is("completed", "funded").has("held 100");
    }

    @Test
    void whileEveryNodeWithholdsTheLogThePaymentStaysOpenAndItsHashEndsTheReview() {
        var order = market.checkout("100");
        var hash = order.buyerSends("100");
        market.bsc.node().withheld.add(hash);
        market.later(PAST_THE_DEADLINE);
        order.is("pending", "unfunded");
        assertThat(market.review()).containsExactly(Finding.Kind.MISSING_TRANSFER);
        order.buyerReports(hash);
        market.poll();
        assertThat(market.review()).isEmpty();
        order.is("completed", "funded").has("held 100");
    }

    @Test
    void aMissingTransferThatAReorgUndoesLeavesReview() {
        var order = market.checkout("100");
        market.world.pass(PAST_THE_DEADLINE);
        market.chain.mineToFinality();
        market.bsc.node().withheld.add(order.buyerSends("100"));
        market.poll();
        assertThat(market.review()).containsExactly(Finding.Kind.MISSING_TRANSFER);
        market.chain.reorganise(1);
        market.poll();
        assertThat(market.review()).isEmpty();
        order.is("failed", "cancelled").hasNothing();
    }

    @Test
    void aRunThatIsOutOfTimeExpiresNothingAndTheNextOnesCatchUpADay() {
        var order = market.checkout("100");
        market.chain.mine(500);
        order.buyerSends("100");
        market.world.pass(Duration.ofDays(1));
        market.chain.mine(500);
        market.bsc.node().blocksPerPage = 5;
        int runs = 1;
        while (!market.service.poller().pass(market.bsc, checks(40)).isCaughtUp()) {
            assertThat(order.now().closure()).isEmpty();
            assertThat(++runs).isLessThan(20);
        }
        assertThat(runs).isGreaterThan(5);
        order.is("completed", "funded").has("held 100");
    }

    @Test
    void aNodeThatFailsMovesNoCursor() {
        var order = market.checkout("100");
        order.buyerSends("100");
        market.chain.mine(100);
        market.justBefore("chain.receipt", () -> market.bsc.node().isDown = true);
        assertThatThrownBy(market::poll).isInstanceOf(ChainUnavailable.class);
        market.bsc.node().recover();
        market.poll();
        order.has("held 100");
    }

    @ParameterizedTest
    @ValueSource(strings = {"claims.claim", "journal.append", "cursors.advance", "tasks.due"})
    void overlappingRunsBookOnce(String call) {
        var order = market.checkout("100");
        order.buyerSends("100");
        market.chain.mineToFinality();
        market.justBefore(call, market::poll);
        market.poll();
        order.has("held 100");
    }

    @Test
    void overlappingRunsRaiseNoAlarmOverAPlainPayout() {
        var order = market.deliveredOrder("100");
        order.releasePlainly("100").send();
        market.chain.mineToFinality();
        market.justBefore("chain.receipt", market::poll);
        market.poll();
        assertThat(market.review()).isEmpty();
        order.has("released 97.5", "platform_fee 2.5");
    }

    @Test
    void whileThePollerLagsThatChainTakesNoNewIntents() {
        market.world.pass(Duration.ofMinutes(11));
        market.chain.mine(220);
        refused("poller_lagging", () -> market.checkout("100"));
        market.checkout("100", "USDT", ETHEREUM_USDT).is("pending", "unfunded");
        assertThat(market.service.poller().pass(market.bsc, () -> true).lag()).isGreaterThan(Duration.ofMinutes(10));
        market.poll();
        market.fundedOrder("100").has("held 100");
    }

    @Test
    void aChainThatStoodStillIsNotLag() {
        market.world.pass(Duration.ofDays(1));
        market.chain.mineToFinality();
        market.fundedOrder("100").has("held 100");
    }

    @Test
    void theWatchListIsReadOnceAndThenOnlyToppedUp() {
        IntStream.range(0, 50).forEach(i -> market.checkout("100"));
        market.later(Duration.ofMinutes(5));
        long before = market.world.watchesRead();
        market.later(Duration.ofMinutes(1));
        assertThat(market.world.watchesRead()).isEqualTo(before);
        var order = market.fundedOrder("100");
        assertThat(market.world.watchesRead() - before)
                .isEqualTo(market.world.ports().chains().all().size());
        order.has("held 100");
    }

    @Test
    void withNoCheckoutOpenARunMakesOnePassAndEnds() {
        var order = market.fundedOrder("100");
        market.checkout("100").buyerCancels();
        assertThat(linger(() -> {})).isZero();
        order.has("held 100");
    }

    @Test
    void aRunLingersWhileACheckoutIsOpenAndEndsOnceItIsPaid() {
        var order = market.checkout("100");
        var lingered = linger(() -> {
            assertThat(market.service.lingering().isLingering(market.bsc)).isTrue();
            order.buyerSends("100");
            market.chain.mineToFinality();
        });
        assertThat(lingered).isEqualTo(Duration.ofSeconds(2));
        assertThat(market.service.lingering().isLingering(market.bsc)).isFalse();
        order.has("held 100");
    }

    @Test
    void aLingeringRunEndsWhenTheNextTakesTheLease() {
        var order = market.checkout("100");
        assertThat(linger(() -> storeAnotherRunsLease(Duration.ofSeconds(20)))).isEqualTo(Duration.ofSeconds(1));
        assertThat(market.service.lingering().isLingering(market.bsc)).isTrue();
        order.hasNothing();
    }

    @Test
    void anEndingRunThatLetsGoOfTheLeaseDoesNotStopItsSuccessor() {
        var order = market.checkout("100");
        assertThat(linger(() -> storeAnotherRunsLease(Duration.ZERO))).isEqualTo(Duration.ofMinutes(1));
        assertThat(market.service.lingering().isLingering(market.bsc)).isFalse();
        order.hasNothing();
    }

    /** A run with a minute to live; {@code meanwhile} happens in its first pause. Returns how long it stayed. */
    private Duration linger(Runnable meanwhile) {
        var poller = market.service.poller();
        var start = market.world.now();
        var first = poller.pass(market.bsc, () -> false);
        market.justBefore("cursors.pollerLease", meanwhile);
        market.service
                .lingering()
                .linger(market.bsc, first, () -> !market.world.now().isBefore(start.plusSeconds(60)), failure -> {
                    throw failure;
                });
        return Duration.between(start, market.world.now());
    }

    private void storeAnotherRunsLease(Duration life) {
        market.world
                .ports()
                .keys()
                .cursors()
                .store(
                        "bsc",
                        new Cursors.PollerLease(
                                "another run", market.world.now().plus(life)));
    }

    private static BooleanSupplier checks(int allowed) {
        var left = new AtomicInteger(allowed);
        return () -> left.getAndDecrement() <= 0;
    }

    @Test
    void aNodeThatIsBehindTheCursorExpiresNothing() {
        Deal order = market.checkout("100");
        market.bsc.node().withheld.add(order.buyerSends("100"));
        market.later(PAST_THE_DEADLINE);

        market.bsc.node().lag = 5;
        market.poll();

        order.is("pending", "unfunded");
    }
}
