package dev.holdfast.api.json;

import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.order.Access;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.Terms;
import java.util.Set;

/**
 * How much of a payment someone is shown, in answers and events alike. {@link Access} decides only whether they may ask.
 */
public enum Audience {
    STAFF(Detail.values()),
    BUYER(Detail.PAYMENT, Detail.METADATA, Detail.REMARKS, Detail.BUYERS_DEVICE),
    SELLER(Detail.PAYMENT, Detail.METADATA, Detail.REMARKS, Detail.SELLERS_DEVICE),
    /** Links get forwarded and logged, so their holder may be anyone. */
    LINK(Detail.PAYMENT),
    /** Such as a seller whose offer was not chosen. */
    OUTSIDER;

    /** What not everybody is shown. */
    public enum Detail {
        /** That it exists, who its parties are, its amounts and its progress. */
        PAYMENT,
        /** What callers have attached to it, and all that an imported record brought along. */
        METADATA,
        /** Notes, reasons and disputes, and who wrote them. */
        REMARKS,
        /** Network address and browser, which say where a person is. */
        BUYERS_DEVICE,
        SELLERS_DEVICE,
        STAFFS_DEVICE,
        /** The facts as they are stored, from which nothing is left out. */
        JOURNAL
    }

    @SuppressWarnings("ImmutableEnumChecker") // Set.of is immutable.
    private final Set<Detail> shown;

    Audience(Detail... shown) {
        this.shown = Set.of(shown);
    }

    public static Audience of(Actor viewer, Payment payment) {
        return of(viewer, payment.terms());
    }

    /** Being the buyer or the seller comes before any role. */
    public static Audience of(Actor viewer, Terms terms) {
        if (viewer.role() == Actor.Role.LINK) return viewer.id().equals(terms.paymentId()) ? LINK : OUTSIDER;
        if (viewer.isUser(terms.buyerId())) return BUYER;
        if (viewer.isUser(terms.offer().sellerId())) return SELLER;
        return viewer.isStaff() ? STAFF : OUTSIDER;
    }

    public boolean sees(Detail detail) {
        return shown.contains(detail);
    }
}
