package dev.holdfast.core.domain.payin;

import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.journal.Decision;
import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.ledger.Posting;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Dust;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.PaymentFact.DustBooked;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Keeps a flood of tiny transfers from growing a journal. A payment's first few are booked like any other. The rest are
 * summed outside the journal and booked as surplus, at first promptly and then once a day, so that any further commit
 * costs the sender a whole token.
 */
public final class DustRules {
    private static final int SMALL_RECEIPTS = 5;
    private static final int FLOOD = 20;
    private static final int PROMPT_BOOKINGS = 5;
    private static final Duration BOOKING_INTERVAL = Duration.ofDays(1);

    private DustRules() {}

    public static boolean isSmall(Money amount) {
        return amount.asset().oneToken().exceeds(amount);
    }

    /** A coin that is no dollar token is judged at its quoted price. */
    public static boolean isSmall(Payment payment, Money amount) {
        if (amount.asset().isDollarToken() || !amount.asset().equals(payment.asset())) return isSmall(amount);
        return amount.wholeTokens()
                        .multiply(payment.terms().quote().tokenPriceUsd())
                        .compareTo(BigDecimal.ONE)
                < 0;
    }

    /**
     * The small transfers of each transaction that has many for one address. This follows from the receipt alone, so they
     * need no claims to keep them from being booked both ways.
     */
    public static Collection<List<Transfer>> floods(Stream<Transfer> transfers) {
        Map<List<Object>, List<Transfer>> small = transfers
                .filter(transfer -> isSmall(transfer.amount()))
                .collect(Collectors.groupingBy(
                        transfer -> List.of(
                                transfer.id().txHash(),
                                transfer.to(),
                                transfer.amount().asset()),
                        LinkedHashMap::new,
                        Collectors.toList()));
        return small.values().stream().filter(group -> group.size() > FLOOD).toList();
    }

    public static Set<Transfer> inFloods(Stream<Transfer> transfers) {
        return floods(transfers).stream().flatMap(List::stream).collect(Collectors.toSet());
    }

    /** Less than a dollar is no reason to hold a buyer to a payment: anyone can send it. */
    public static boolean hasRealMoney(Payment payment) {
        return payment.sighting().isPresent()
                || !isSmall(payment, payment.funds().paid());
    }

    /** Whether {@code amount} is dust, given that {@code earlier} amounts are about to be booked before it. */
    public static boolean isDust(Payment payment, List<Money> earlier, Money amount) {
        if (!isSmall(payment, amount)) return false;
        Money shortfall = payment.shortfall().above(payment.asset().sum(earlier.stream()));
        if (payment.isOpen()
                && amount.asset().equals(payment.asset())
                && shortfall.isPositive()
                && amount.covers(shortfall)) return false;
        Stream<Money> booked =
                payment.arrivals().stream().map(arrival -> arrival.transfer().amount());
        return Stream.concat(booked, earlier.stream())
                        .filter(other -> isSmall(payment, other))
                        .count()
                >= SMALL_RECEIPTS;
    }

    public static Instant nextBooking(Payment payment) {
        List<Instant> bookings = payment.dustBookings();
        return bookings.size() < PROMPT_BOOKINGS
                ? payment.opened().at()
                : bookings.get(bookings.size() - 1).plus(BOOKING_INTERVAL);
    }

    /** Books the difference between running totals, so it cannot book anything twice. */
    public static Decision<OrderFact> book(Payment payment, List<Dust> totals) {
        Decision<OrderFact> decision = Decision.nothing();
        for (Dust dust : totals) {
            Money unbooked =
                    dust.total().above(payment.dust(dust.total().asset()).total());
            if (unbooked.isZero()) continue;
            decision = decision.and(Decision.of(
                    new DustBooked(payment.id(), dust),
                    payment.posting(Posting.Type.RECEIPT, Account.OUTSIDE, Account.SURPLUS, unbooked)));
        }
        return decision;
    }
}
