package dev.holdfast.core.order;

import dev.holdfast.core.journal.Actor;
import dev.holdfast.core.journal.Decision;
import dev.holdfast.core.journal.Stamp;
import dev.holdfast.core.order.PaymentFact.SecondAdminAgreed;
import dev.holdfast.core.order.PaymentFact.SecondAdminAsked;
import java.time.Duration;
import java.time.Instant;

/**
 * For changes that no chain can prove: the first admin's request is only noted, and another's carries it out.
 *
 * @param what the change in words; two requests are the same if these are
 */
public record TwoAdmins(Payment payment, String what) {
    private static final Duration ASKED_FOR = Duration.ofDays(1);

    public Decision<OrderFact> agree(Actor admin, String reason, Instant now, Decision<OrderFact> change) {
        Stamp asked = payment.askedOfSecondAdmin.get(what);
        if (asked == null || now.isAfter(asked.at().plus(ASKED_FOR)))
            return Decision.of(new SecondAdminAsked(payment.id(), what, reason));
        if (asked.actor().id().equals(admin.id())) return Decision.nothing();
        return Decision.<OrderFact>of(new SecondAdminAgreed(payment.id(), what)).and(change);
    }

    public boolean isWaiting() {
        return payment.askedOfSecondAdmin.containsKey(what);
    }
}
