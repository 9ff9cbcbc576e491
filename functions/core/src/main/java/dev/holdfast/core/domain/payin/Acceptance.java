package dev.holdfast.core.domain.payin;

import static dev.holdfast.core.domain.ledger.Account.BLOCKED;
import static dev.holdfast.core.domain.ledger.Account.HELD;
import static dev.holdfast.core.domain.ledger.Account.SURPLUS;
import static dev.holdfast.core.domain.ledger.Posting.Type.ACCEPTANCE;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.journal.Decision;
import dev.holdfast.core.domain.ledger.Funds;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.PaymentState;
import dev.holdfast.core.domain.order.SecondAdmin;
import dev.holdfast.core.domain.order.Terms;
import java.math.BigDecimal;
import java.time.Instant;

/** An admin funds the escrow from late or short money, or from money that a safety check held back. */
public record Acceptance(Payment payment, Money fromSurplus, Money fromBlocked) {
    public static Acceptance of(Payment payment) {
        Funds funds = payment.funds();
        Money missing = payment.terms().expected().above(funds.in(HELD));
        Money fromSurplus = missing.min(funds.in(SURPLUS));
        boolean needsBlocked =
                PaymentState.isHeldBack(payment) || funds.in(HELD, SURPLUS).isZero();
        return new Acceptance(
                payment,
                fromSurplus,
                needsBlocked
                        ? missing.minus(fromSurplus).min(funds.in(BLOCKED))
                        : payment.asset().zero());
    }

    /** What is forgiven is the seller's loss, so it is held to the same threshold as a payout. */
    public Decision<OrderFact> decide(Order order, Actor admin, String reason, BigDecimal thresholdUsd, Instant now) {
        if (order.fundedPayment().isPresent()) throw Refusal.conflict("already_funded", "This order is already paid");
        if (held().isZero())
            throw Refusal.conflict("nothing_to_accept", "No " + payment.asset() + " is waiting for this payment");
        Decision<OrderFact> funding = Crediting.fund(
                order,
                payment,
                fromSurplus.plus(fromBlocked),
                reason,
                payment.posting(ACCEPTANCE, SURPLUS, HELD, fromSurplus),
                payment.posting(ACCEPTANCE, BLOCKED, HELD, fromBlocked));
        Terms terms = payment.terms();
        boolean needsTwo = !held().covers(terms.required())
                && SecondAdmin.isNeededFor(terms, terms.expected().above(held()), BigDecimal.ZERO, thresholdUsd);
        return needsTwo ? SecondAdmin.agree(payment, inWords(), admin, reason, now, funding) : funding;
    }

    public boolean awaitsSecondAdmin() {
        return !payment.isFunded() && SecondAdmin.isAwaited(payment, inWords());
    }

    private Money held() {
        return payment.funds().in(HELD).plus(fromSurplus).plus(fromBlocked);
    }

    private String inWords() {
        return "Accept " + held().plain() + " for " + payment.terms().expected();
    }
}
