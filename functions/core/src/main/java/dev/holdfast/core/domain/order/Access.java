package dev.holdfast.core.domain.order;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.journal.Actor;

/** Who may see an order or a payment. Everyone else is told that it does not exist. */
public final class Access {
    private Access() {}

    /** Staff, the buyer, and every seller with an offer. */
    public static boolean maySee(Actor actor, Order order) {
        if (order.version() == 0) return false;
        return actor.isStaff()
                || isBuyer(actor, order)
                || order.offers().stream().anyMatch(offer -> actor.isUser(offer.sellerId()))
                || order.payments().stream().anyMatch(payment -> isParty(actor, payment));
    }

    /** The parties, and whoever holds the payment's link. */
    public static boolean maySee(Actor actor, Payment payment) {
        return isParty(actor, payment) || holdsLink(actor, payment);
    }

    /** The platform's own withdrawals are not the parties' business. */
    public static boolean maySee(Actor actor, Instruction instruction) {
        return instruction.plan().kind() == Plan.Kind.FEE ? actor.isStaff() : isParty(actor, instruction.payment());
    }

    public static boolean isParty(Actor actor, Payment payment) {
        return actor.isStaff()
                || isBuyer(actor, payment)
                || actor.isUser(payment.terms().offer().sellerId());
    }

    public static boolean isBuyer(Actor actor, Order order) {
        return order.buyerId().filter(actor::isUser).isPresent();
    }

    public static boolean isBuyer(Actor actor, Payment payment) {
        return actor.isUser(payment.terms().buyerId());
    }

    public static boolean holdsLink(Actor actor, Payment payment) {
        return actor.role() == Actor.Role.LINK && actor.id().equals(payment.id());
    }

    public static boolean speaksForBuyer(Actor actor, Payment payment) {
        return isStaffFor(actor, payment) || isBuyer(actor, payment) || holdsLink(actor, payment);
    }

    /** Whoever is the payment's buyer or seller has only that party's rights on it, whatever their role. */
    public static boolean isStaffFor(Actor actor, Payment payment) {
        return actor.isStaff() && Party.of(actor, payment) == Party.STAFF;
    }

    /** For all that only staff may do. */
    public static void requireImpartial(Actor actor, Payment payment) {
        if (actor.isStaff() && !isStaffFor(actor, payment))
            throw conflictOfInterest("You are this order's buyer or seller");
    }

    public static Refusal conflictOfInterest(String why) {
        return Refusal.forbidden("conflict_of_interest", why + ", so someone else must do this");
    }

    public static void require(boolean allowed, String who) {
        if (!allowed) throw Refusal.forbidden("forbidden", "Only " + who + " may do this");
    }
}
