package dev.holdfast.core.scenario;

import static dev.holdfast.core.scenario.Market.BUYER;
import static dev.holdfast.core.scenario.Market.BUYERS_WALLET;
import static dev.holdfast.core.scenario.Market.ETHEREUM_USDT;
import static dev.holdfast.core.scenario.Market.REFUND_ADDRESS;
import static dev.holdfast.core.scenario.Market.SELLERS_WALLET;
import static dev.holdfast.core.scenario.Market.STRANGER;
import static dev.holdfast.core.scenario.Market.USDC;
import static dev.holdfast.core.scenario.Market.USDT;
import static dev.holdfast.core.scenario.Market.intent;
import static dev.holdfast.core.scenario.Market.usdt;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.memory.Call;
import dev.holdfast.core.memory.Networks;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class HardCasesTest extends Scenario {
    @Test
    void aReorgTakesProcessingBackAndTheTransferMinedAgainIsCreditedOnce() {
        var order = market.checkout("100");
        order.buyerSends("100");
        market.poll();
        order.is("processing", "unfunded");
        var dropped = market.chain.reorganise(1);
        market.settles();
        order.is("pending", "unfunded").hasNothing();

        market.chain.send(STRANGER, List.of(new Call.Send(STRANGER, SELLERS_WALLET, usdt("1"))));
        dropped.forEach(market.chain::broadcast);
        market.settles();
        market.settles();
        assertThat(order.now().arrivals().get(0).transfer().id().logIndex()).isEqualTo(1);
        order.is("completed", "funded").has("held 100");
    }

    @Test
    void everyTransferOfAContractsBatchCounts() {
        var one = market.checkout("100");
        var other = market.checkout("50");
        var exchange = Networks.address("exchange");
        market.chain.send(
                STRANGER,
                List.of(
                        new Call.Send(exchange, one.address(), usdt("50")),
                        new Call.Send(exchange, other.address(), usdt("50")),
                        new Call.Send(exchange, one.address(), usdt("50"))));
        market.settles();
        one.has("held 100");
        other.has("held 50");
    }

    @Test
    void aTransactionThatMovesNothingToThePaymentIsAMismatch() {
        var order = market.checkout("100");
        var zero = order.buyerSends("0");
        var elsewhere = market.checkout("100").buyerSends("100");
        market.settles();
        List.of(zero, elsewhere, new TxHash("0x" + "ab".repeat(32)))
                .forEach(hash -> refused("tx_mismatch", () -> order.buyerReports(hash)));
        order.is("pending", "unfunded").hasNothing();
    }

    @Test
    void aFloodOfDustIsBookedInFullWithoutFloodingTheJournal() {
        var order = market.fundedOrder("100");
        long before = order.order().version();
        for (int block = 0; block < 30; block++) {
            market.transfer(
                    STRANGER,
                    order.address(),
                    Collections.nCopies(10, usdt("0.001")).toArray(Money[]::new));
            market.settles();
        }
        market.later(Duration.ofDays(1));
        assertThat(order.order().version() - before).isLessThanOrEqualTo(7);
        assertThat(market.audit().isProven()).isTrue();
        order.has("held 100", "surplus 0.3");
    }

    @Test
    void aSmallTopUpStillCompletesAPaymentAfterAFlood() {
        var order = market.checkout("100").buyerPays("99");
        market.transfer(
                STRANGER, order.address(), Collections.nCopies(8, usdt("0.01")).toArray(Money[]::new));
        market.settles();
        order.buyerPays("0.95").is("completed", "funded").has("held 100", "surplus 0.03");
    }

    @Test
    void paidBeforeTheDeadlineAndScannedAfterItIsOnTime() {
        var order = market.checkout("100");
        market.world.pass(Duration.ofHours(1));
        order.buyerSends("100");
        market.later(Duration.ofHours(5));
        order.is("completed", "funded").has("held 100");
    }

    @Test
    void paidInTimeStillCountsAfterTheBuyerHasStartedAnew() {
        var first = market.checkout("100");
        first.buyerSends("100");
        market.world.pass(PAST_THE_DEADLINE);
        var second = market.checkout(BUYER, intent("order-1", "offer", USDT, Provider.SCANNER));
        first.is("failed", "cancelled");
        market.settles();
        second.is("cancelled", "cancelled").hasNothing();
        first.is("completed", "funded").has("held 100");
    }

    @Test
    void theOtherStablecoinIsSurplusAndIsRefundedInKind() {
        var order = market.checkout("100").buyerStatesRefundAddress();
        market.transfer(BUYERS_WALLET, order.address(), USDC.exactly(new BigDecimal("100"), "amount"));
        market.settles();
        order.is("pending", "unfunded").has("surplus 100 USDC on bsc");
        refused("nothing_to_accept", order::adminAccepts);
        order.refund().sendAndSettle();
        order.has("refunded 100 USDC on bsc");
    }

    @Test
    void theRightTokenOnAnotherChainIsSurplusAndIsRefundedThere() {
        var order = market.checkout("100").buyerStatesRefundAddress();
        var amount = ETHEREUM_USDT.exactly(new BigDecimal("100"), "amount");
        market.transfer(BUYERS_WALLET, order.address(), amount);
        market.settles();
        order.is("pending", "unfunded").has("surplus 100 USDT on ethereum");
        assertThat(market.audit().isProven()).isTrue();
        order.refund().sendAndSettle();
        var ethereum = market.world.chain("ethereum").truth();
        assertThat(ethereum.balance(ETHEREUM_USDT, REFUND_ADDRESS, ethereum.head()))
                .isEqualTo(amount);
        order.has("refunded 100 USDT on ethereum");
    }

    @Test
    void anAddressIsWatchedFor30DaysAndAfterThatAHashRecoversTheMoney() {
        var order = market.checkout("100");
        market.later(Duration.ofDays(30));
        order.buyerPays("10").has("surplus 10");
        market.later(Duration.ofDays(1));
        var hash = order.buyerSends("20");
        market.settles();
        order.has("surplus 10").buyerReports(hash).has("surplus 30");

        order.buyerReports(order.buyerSends("40")).has("surplus 30");
        market.settles();
        order.has("surplus 70");
    }
}
