package dev.holdfast.core.scenario;

import static dev.holdfast.core.scenario.Market.ADA;
import static dev.holdfast.core.scenario.Market.BACKEND;
import static dev.holdfast.core.scenario.Market.BO;
import static dev.holdfast.core.scenario.Market.BUYER;
import static dev.holdfast.core.scenario.Market.BUYERS_WALLET;
import static dev.holdfast.core.scenario.Market.SELLER;
import static dev.holdfast.core.scenario.Market.STRANGER;
import static dev.holdfast.core.scenario.Market.USDT;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.escrow.Adjustment;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.memory.Networks;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.chain.ChainUnavailable;
import java.lang.reflect.Proxy;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** What a stranger, a party or one admin cannot do to other people's money. */
class MischiefTest extends Scenario {
    private static final Money ONE_UNIT = USDT.units(BigInteger.ONE);

    @Test
    void aTransactionWithThousandsOfTransfersCostsAFewReads() {
        Deal order = market.checkout("100");
        market.transfer(
                STRANGER,
                Networks.ESCROW_WALLET,
                Collections.nCopies(2000, ONE_UNIT).toArray(Money[]::new));
        order.buyerSends("100");
        market.chain.mineToFinality();
        List<TxHash> read = new ArrayList<>();

        market.service.poller().pass(onEachReceipt(read::add), () -> false);

        assertThat(read).hasSizeLessThan(5);
        order.has("held 100");
    }

    @Test
    void aTransactionThatCannotBeReadHoldsUpOnlyItself() {
        Deal unreadable = market.checkout("50");
        Deal next = market.checkout("100");
        TxHash huge = unreadable.buyerSends("50");
        next.buyerSends("100");
        market.chain.mineToFinality();

        market.service
                .poller()
                .pass(
                        onEachReceipt(hash -> {
                            if (hash.equals(huge)) throw new ChainUnavailable("bsc", "the answer is too large");
                        }),
                        () -> false);

        next.has("held 100");
        assertThat(market.review()).containsExactly(Finding.Kind.UNREAD_TRANSACTION);
        market.later(Duration.ofMinutes(5));
        unreadable.has("held 50");
        assertThat(market.review()).isEmpty();
    }

    @Test
    void aStrangersDustDoesNotStopACancellation() {
        Deal order = market.checkout("100");
        market.transfer(STRANGER, order.address(), ONE_UNIT);
        market.settles();

        order.buyerCancels().is("cancelled", "cancelled");
    }

    @Test
    void aStrangerCannotSteerADirectTransferToTheBuyersOtherOrder() {
        Deal paid = market.directCheckout("100").signedBy(BUYERS_WALLET).buyerPays("100");
        Deal meant = market.directCheckout("60").signedBy(BUYERS_WALLET);
        TxHash hash = meant.buyerSends("60");
        meant.buyerReports(hash);
        market.chain.mineToFinality();

        market.service.hints().reportAnonymously("callback", paid.id(), hash);
        market.poll();

        paid.has("held 100");
        meant.has("held 60");
    }

    @Test
    void aDirectTransferWaitsForTheOrderThatItWasNamedFor() {
        Deal other = market.directCheckout("50").signedBy(BUYERS_WALLET);
        Deal meant = market.directCheckout("60");
        meant.buyerReports(meant.buyerSends("60"));
        market.settles();

        meant.signedBy(BUYERS_WALLET);
        market.settles();

        other.hasNothing();
        meant.has("held 60");
    }

    @Test
    void correctingARefundAddressStopsTheRefundToTheOldOne() {
        Deal order = market.checkout("2000").buyerPays("2000");
        market.service.refundAddresses().state(Market.as(order.id(), Actor.Role.LINK), order.id(), STRANGER, null);
        Payout refund = order.refund();

        order.buyerStatesRefundAddress();

        refund.is("cancelled");
        order.has("held 2000");
    }

    @Test
    void theSellersEditsDoNotUseUpTheBuyers() {
        Deal order = market.fundedOrder("100").buyerStatesRefundAddress();
        for (int edit = 0; edit < 30; edit++)
            market.service.intents().setMetadata(SELLER, order.id(), Map.of("note", "" + edit));

        market.service.refundAddresses().state(BUYER, order.id(), BUYERS_WALLET, null);

        assertThat(order.now().refundAddress()).contains(BUYERS_WALLET);
        refused(
                "too_many_changes",
                () -> market.service.intents().setMetadata(SELLER, order.id(), Map.of("note", "30")));
    }

    @Test
    void theLoserOfADisputeCannotFreezeTheMoneyAgain() {
        Deal order = market.fundedOrder("100").buyerDisputes().resolve("100", "0");

        refused("dispute_resolved", order::buyerDisputes);

        market.service.escrows().dispute(BACKEND, order.id(), "New evidence");
        order.has("disputed 100").resolve("0", "100").is("completed", "cancelled");
    }

    @Test
    void oneAdminCannotWriteOffALargeSumEvenInSlices() {
        Deal order = market.deliveredOrder("5000");
        writeOff(ADA, order, "600");

        writeOff(ADA, order, "600");
        writeOff(ADA, order, "600");
        writeOff(BO, order, "700");
        order.has("releasable 4400", "released 600");

        writeOff(BO, order, "600");
        writeOff(BO, order, "600");
        order.has("releasable 3800", "released 1200");

        market.later(Duration.ofHours(25));
        writeOff(ADA, order, "700");
        order.has("releasable 3800", "released 1200");
    }

    @Test
    void theAuditorFindsADepositThatTheNodeHidFromThePoller() {
        Deal order = market.checkout("100");
        TxHash hidden = order.buyerSends("100");
        market.bsc.node().withheld.add(hidden);
        market.pollerMovesOn();
        order.buyerCancels();
        market.bsc.node().recover();

        market.audit();
        assertThat(market.review()).containsExactly(Finding.Kind.MISSING_TRANSFER);

        order.buyerReports(hidden).has("surplus 100");
        market.audit();
        assertThat(market.review()).isEmpty();
    }

    private void writeOff(Command admin, Deal order, String amount) {
        market.service
                .escrows()
                .adjust(
                        admin,
                        order.id(),
                        new Adjustment(
                                Account.RELEASABLE,
                                Account.RELEASED,
                                new BigDecimal(amount),
                                null,
                                null,
                                "Paid by hand"));
    }

    private Chain onEachReceipt(Consumer<TxHash> first) {
        return (Chain) Proxy.newProxyInstance(
                Chain.class.getClassLoader(), new Class<?>[] {Chain.class}, (proxy, method, arguments) -> {
                    if (method.getName().equals("receipt")) first.accept((TxHash) arguments[0]);
                    return method.invoke(market.bsc, arguments);
                });
    }
}
