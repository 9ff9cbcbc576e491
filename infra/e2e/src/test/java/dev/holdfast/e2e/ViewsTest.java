package dev.holdfast.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.journal.Commit;
import dev.holdfast.core.domain.journal.Decision;
import dev.holdfast.core.domain.journal.History;
import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.ledger.Funds;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.PaymentFact;
import dev.holdfast.core.domain.order.PaymentState.Status;
import dev.holdfast.core.domain.order.Terms;
import dev.holdfast.store.views.Page;
import dev.holdfast.store.views.PageRequest;
import dev.holdfast.store.views.Rebuild;
import dev.holdfast.store.views.Scope;
import dev.holdfast.store.views.Tally;
import dev.holdfast.store.views.Views;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** One real sale, replayed into empty tables under every kind of bad timing. */
class ViewsTest {

    @AutoClose
    private static final Market market = Market.start();

    /** Odd, so that both ways of overtaking occur. */
    private static final int WRITES_BETWEEN_FAULTS = Variants.FULL ? 1 : 5;

    private static final int OLD_ORDERS = Variants.FULL ? 100 : 10;

    private static OrderId order;
    private static History<OrderFact> sale;
    private static Payment payment;

    @BeforeAll
    static void sellSomething() {
        Deal deal = market.intent("100");
        deal.pay("100");
        market.poll();
        market.settle();
        deal.attest(deal.payoutAddress).expect(200);
        deal.admin("ship", Map.of()).expect(200);
        String hash = market.sign(deal.deliver().release());
        deal.admin("release/confirm", Map.of("txHash", hash)).expect(200);
        market.settle();
        deal.assertBalances("released 97.5, fees 2.5");
        order = OrderId.registered(deal.orderId);
        sale = market.storage().orders().read(order.journal());
        payment = sale.replay(new Order(order), sale.version()).payment(deal.paymentId);
    }

    @Test
    void aSaleFollowedCommitByCommitStaysWithinItsWriteBudgetAndARedeliveryCostsNothing() {
        try (ViewsRig rig = new ViewsRig(market)) {
            rig.catchUp(order);
            rig.writeUnits.set(0);
            for (long version = 1; version <= sale.version(); version++) {
                rig.show(order, sale, version);
                rig.catchUp(order);
            }
            long units = rig.writeUnits.get();
            rig.catchUp(order);

            assertThat(sale.version()).isEqualTo(9);
            assertThat(units).as("the figure in docs/records.md").isEqualTo(56);
            assertThat(rig.writeUnits).hasValue(units);
            assertSold(rig, 1);
        }
    }

    @Test
    void aCrashBeforeAnyWriteIsMadeGoodEvenIfTheOrderHasMovedOn() {
        Map<String, String> expected = undisturbed();
        AtomicInteger writes = new AtomicInteger();
        int crashAt = 0;
        do {
            crashAt += WRITES_BETWEEN_FAULTS;
            int fatal = crashAt;
            writes.set(0);
            try (ViewsRig rig = new ViewsRig(market)) {
                rig.beforeWrite = () -> {
                    if (writes.incrementAndGet() == fatal) throw new CancellationException();
                };
                for (long version : List.of(4L, 9L, 9L)) {
                    rig.show(order, sale, version);
                    try {
                        rig.catchUp(order);
                    } catch (CancellationException crash) {
                        assertThat(writes).hasValue(fatal);
                    }
                }
                assertThat(rig.rows()).as("after a crash at write %d", fatal).isEqualTo(expected);
            }
        } while (crashAt <= writes.get());
        assertThat(crashAt).isGreaterThan(30);
    }

    @Test
    void aWriterThatIsOvertakenBeforeAnyOfItsWritesLeavesNothingStale() {
        Map<String, String> expected = undisturbed();
        AtomicInteger writes = new AtomicInteger();
        int overtakenAt = 0;
        do {
            overtakenAt += WRITES_BETWEEN_FAULTS;
            int stall = overtakenAt;
            writes.set(0);
            try (ViewsRig rig = new ViewsRig(market)) {
                rig.beforeWrite = () -> {
                    if (writes.incrementAndGet() != stall) return;
                    rig.beforeWrite = () -> {};
                    rig.show(order, sale, sale.version());
                    if (stall % 2 == 0) new Rebuild(rig.storage).run("second", done -> {});
                    else rig.catchUp(order);
                };
                rig.show(order, sale, 4);
                rig.catchUp(order);
                rig.show(order, sale, sale.version());
                rig.catchUp(order);
                assertThat(rig.rows()).as("overtaken at write %d", stall).isEqualTo(expected);
                assertSold(rig, 1);
            }
        } while (overtakenAt <= writes.get());
        assertThat(overtakenAt).isGreaterThan(10);
    }

    @Test
    void racingConsumersAndRebuildsCountEachOrderOnce() {
        // These ids fall into one shard, so all writers contend for the same three tallies.
        List<OrderId> orders = IntStream.of(0, 9, 53, 62, 75, 80, 138, 159)
                .mapToObj(index -> OrderId.registered("copy-" + index))
                .toList();
        try (ViewsRig rig = new ViewsRig(market)) {
            Market.simultaneously(2 * orders.size() + 2, index -> {
                if (index >= 2 * orders.size()) return new Rebuild(rig.storage).run("epoch-" + index, done -> {});
                OrderId copy = orders.get(index / 2);
                for (long version : List.of(2L, 4L, 7L, 9L)) {
                    if (index % 2 == 0) rig.show(copy, sale, version);
                    rig.catchUp(copy);
                }
                return copy;
            });
            assertSold(rig, orders.size());
            assertThat(rig.rows().keySet())
                    .filteredOn(key -> key.startsWith("view#tally#"))
                    .hasSize(3);
            assertThat(new Views(rig.storage).totals(Scope.ALL).rebuilding()).isFalse();
        }
    }

    @Test
    void sumsBeyondThirtyEightDigitsAreExactAndARareStatusIsFoundWithoutReadingTheCommonOne() {
        Money huge = payment.asset().units(BigInteger.TEN.pow(40).add(BigInteger.ONE));
        try (ViewsRig rig = new ViewsRig(market)) {
            rig.show(order, sale, sale.version());
            rig.catchUp(order);
            for (int day = 1; day <= OLD_ORDERS; day++) {
                OrderId old = OrderId.registered("old-" + day);
                rig.show(old, opened(old, "%024x".formatted(day), huge, Instant.EPOCH.plus(Duration.ofDays(day))), 1);
                rig.catchUp(old);
            }
            Views views = new Views(rig.storage);
            assertThat(views.totals(Scope.ALL)
                            .tallies()
                            .get(0)
                            .sum(Status.PENDING)
                            .units())
                    .isEqualTo(huge.units().multiply(BigInteger.valueOf(OLD_ORDERS)));

            rig.rowsRead.set(0);
            assertThat(ids(views.payments(Scope.ALL, Set.of(Status.RELEASED), PageRequest.first(5))))
                    .containsExactly(payment.id());
            assertThat(rig.rowsRead).hasValue(1);
            assertThat(ids(views.payments(Scope.ALL, Set.of(Status.PENDING), new PageRequest(2, OLD_ORDERS - 3, null))))
                    .containsExactly("%024x".formatted(3), "%024x".formatted(2));
        }
    }

    private static History<OrderFact> opened(OrderId id, String paymentId, Money amount, Instant at) {
        Terms like = payment.terms();
        Terms terms = new Terms(
                paymentId,
                like.buyerId(),
                like.offer(),
                true,
                like.createdVia(),
                like.quote(),
                like.fee(),
                amount,
                amount,
                like.rail(),
                at.plusSeconds(3600));
        Decision<OrderFact> decision = new Decision<>(
                List.of(
                        new OrderFact.OrderRegistered(like.buyerId(), List.of(like.offer())),
                        new PaymentFact.PaymentOpened(terms)),
                List.of());
        return new History<>(
                List.of(new Commit<>(
                        id.journal(), 1, at, Command.system("test"), paymentId, decision, History.NO_HASH)),
                paymentId);
    }

    private static List<String> ids(Page page) {
        return page.lines().stream().map(line -> line.listed().id()).toList();
    }

    private static Map<String, String> undisturbed() {
        try (ViewsRig rig = new ViewsRig(market)) {
            rig.show(order, sale, sale.version());
            rig.catchUp(order);
            return rig.rows();
        }
    }

    private static void assertSold(ViewsRig rig, int times) {
        Views views = new Views(rig.storage);
        for (Scope scope : List.of(
                Scope.ALL,
                new Scope(payment.terms().buyerId()),
                new Scope(payment.terms().offer().sellerId()))) {
            Tally tally = views.totals(scope).tallies().get(0);
            for (Status status : Status.values())
                assertThat(tally.count(status))
                        .as("%s of %s", status, scope)
                        .isEqualTo(status == Status.RELEASED ? times : 0);
        }
        Funds funds = views.totals(Scope.ALL).tallies().get(0).funds();
        assertThat(funds.paid().wholeTokens()).isEqualByComparingTo(BigDecimal.valueOf(100L * times));
        assertThat(funds.in(Account.RELEASED).wholeTokens()).isEqualByComparingTo(BigDecimal.valueOf(975L * times, 1));
    }
}
