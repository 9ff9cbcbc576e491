package dev.holdfast.api.json;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.api.json.Audience.Detail;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.order.Access;
import dev.holdfast.core.domain.order.Offer;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.domain.order.Payment;
import java.util.Optional;
import java.util.function.Predicate;

/** An order as one caller may see it. */
public final class OrderJson {
    private OrderJson() {}

    /** A seller sees only their own offers, the buyer only once chosen, and of a rival's win only that they lost. */
    public static ObjectNode of(Order order, Actor viewer) {
        boolean seesAll = viewer.isStaff() || Access.isBuyer(viewer, order);
        Predicate<Offer> visible = offer -> seesAll || viewer.isUser(offer.sellerId());
        Optional<Payment> payment = order.fundedPayment()
                .or(order::openPayment)
                .filter(current -> Audience.of(viewer, current).sees(Detail.PAYMENT));
        ObjectNode json = Json.object()
                .put("purchaseRequestId", order.id().purchaseRequestId())
                .put(
                        "buyerId",
                        order.buyerId()
                                .filter(buyer -> seesAll || payment.isPresent())
                                .orElse(null))
                .put("status", Json.name(order.status()))
                .put(
                        "selectedOfferId",
                        order.acceptedOffer()
                                .filter(visible)
                                .map(Offer::sellerOfferId)
                                .orElse(null))
                .put("paymentId", payment.map(Payment::id).orElse(null));
        return json.set(
                "offers",
                Json.array(order.offers().stream()
                        .filter(visible)
                        .map(offer -> Json.object()
                                .put("sellerOfferId", offer.sellerOfferId())
                                .put("sellerId", offer.sellerId())
                                .put("amount", offer.amount().toPlainString())
                                .put("currency", offer.currency())
                                .put("status", Json.name(order.statusOf(offer))))));
    }
}
