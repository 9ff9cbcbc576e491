package dev.holdfast.pages;

import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.PaymentState;
import java.time.Instant;

/** How far a payment has come, as its buyer should understand it. */
enum Stage {
    WAITING,
    /** A transfer is mined but not final. Others may be behind it, so nothing more is asked for meanwhile. */
    CONFIRMING,
    SHORT,
    /** Enough has arrived, but a safety check holds it back. */
    IN_REVIEW,
    PAID,
    OVERPAID,
    /** Money that was sent in time can still turn this into {@link #PAID}. */
    EXPIRED,
    /** Money has arrived, but not all of it in time. */
    LATE,
    CANCELLED,
    REFUNDED;

    static Stage of(Payment payment, Instant now) {
        PaymentState.Status status = payment.state().status();
        if (status == PaymentState.Status.REFUNDED) return REFUNDED;
        if (status == PaymentState.Status.CONFIRMED) return IN_REVIEW;
        if (status == PaymentState.Status.CANCELLED) return CANCELLED;

        Money owedBack = payment.funds().in(Account.SURPLUS, Account.REFUNDING);
        if (payment.isFunded()) {
            boolean sentTooMuch = payment.funds().paid().exceeds(payment.terms().expected());
            return sentTooMuch && owedBack.isPositive() ? OVERPAID : PAID;
        }
        if (!payment.isOpen()) return owedBack.isPositive() ? LATE : EXPIRED;
        if (payment.sighting()
                .filter(seen -> seen.amount().asset().equals(payment.asset()))
                .isPresent()) return CONFIRMING;
        if (!now.isBefore(payment.terms().expiresAt())) return EXPIRED;
        return payment.funds().in(Account.HELD).isPositive() ? SHORT : WAITING;
    }

    boolean asksForMoney() {
        return this == WAITING || this == SHORT;
    }
}
