package dev.holdfast.core.domain.order;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.journal.Decision;
import dev.holdfast.core.domain.journal.Stamp;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.PaymentFact.SecondAdminAgreed;
import dev.holdfast.core.domain.order.PaymentFact.SecondAdminAsked;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;

/**
 * The four-eyes rule: when one admin is not enough, and who counts as another. It covers approving a payout, overriding
 * one, settling one by hand, writing money off, forgiving it, overruling the gate, and moving custody.
 */
public final class SecondAdmin {
    private static final Duration ASKED_FOR = Duration.ofDays(1);

    private SecondAdmin() {}

    /**
     * Whether moving {@code amount} needs one.
     *
     * @param earlierUsd what was moved the same way before, so that splitting does not dodge the threshold
     */
    public static boolean isNeededFor(Terms terms, Money amount, BigDecimal earlierUsd, BigDecimal thresholdUsd) {
        return !terms.canPrice(amount.asset())
                || earlierUsd.add(terms.usd(amount)).compareTo(thresholdUsd) >= 0;
    }

    /** Refuses unless someone other than {@code admin} is among those who have {@code asked}. */
    public static void require(Actor admin, Collection<String> asked, String otherwise) {
        if (!isSecondTo(admin, asked)) throw Refusal.forbidden("second_admin_required", otherwise);
    }

    /**
     * For a change that leaves no other trace of who asked first. The first admin's request is only noted, and another's
     * carries it out.
     *
     * @param what the change in words; two requests are the same if these are
     */
    public static Decision<OrderFact> agree(
            Payment payment, String what, Actor admin, String reason, Instant now, Decision<OrderFact> change) {
        Stamp asked = payment.askedOfSecondAdmin.get(what);
        if (asked == null || !stillStands(asked.at(), now) || payment.wasResolvedSince(asked))
            return Decision.of(new SecondAdminAsked(payment.id(), what, reason));
        if (!isSecondTo(admin, List.of(asked.actor().id()))) return Decision.nothing();
        return Decision.<OrderFact>of(new SecondAdminAgreed(payment.id(), what)).and(change);
    }

    public static boolean isAwaited(Payment payment, String what) {
        return payment.askedOfSecondAdmin.containsKey(what);
    }

    public static boolean stillStands(Instant askedAt, Instant now) {
        return !now.isAfter(askedAt.plus(ASKED_FOR));
    }

    private static boolean isSecondTo(Actor admin, Collection<String> asked) {
        return !asked.stream().allMatch(admin.id()::equals);
    }
}
