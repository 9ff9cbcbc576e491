package dev.holdfast.core.domain.order;

import dev.holdfast.core.domain.journal.Actor;

/** In which capacity someone acts on a payment. Being its buyer or seller comes before any role. */
public enum Party {
    BUYER,
    SELLER,
    LINK,
    STAFF;

    /** For an actor who may see the payment. */
    public static Party of(Actor actor, Payment payment) {
        if (actor.role() == Actor.Role.SYSTEM) return STAFF;
        if (Access.isBuyer(actor, payment)) return BUYER;
        if (actor.isUser(payment.terms().offer().sellerId())) return SELLER;
        return actor.isStaff() ? STAFF : LINK;
    }
}
