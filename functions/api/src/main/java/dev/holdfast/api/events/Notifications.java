package dev.holdfast.api.events;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.api.json.Json;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.RefundAddressBook.Stated;
import dev.holdfast.core.domain.seller.SellerFact.DestinationSet;
import dev.holdfast.evm.Addresses;
import java.util.List;
import java.util.stream.Stream;

/** What one person is told in words. A marketplace that has its own wording goes by {@code type}. */
final class Notifications {
    private Notifications() {}

    static Notice paymentConfirmed(Payment payment) {
        return notification(
                payment.terms().buyerId(),
                "payment-confirmed",
                "Your payment is confirmed and held in escrow.",
                EventData.about(payment));
    }

    static Notice offerAccepted(Payment payment) {
        return notification(
                payment.terms().offer().sellerId(),
                "offer-accepted",
                "Your offer is accepted, and the buyer's payment is held in escrow.",
                EventData.about(payment));
    }

    static List<Notice> statusChanged(Payment payment, Order.Status status) {
        String message = switch (status) {
            case RECEIVED_OFFERS -> "The order is waiting for payment.";
            case PAYMENT -> "The order is paid.";
            case SELLER_PAID -> "The seller has been paid.";
            case REFUNDED -> "The buyer has been refunded.";
        };
        return Stream.of(payment.terms().buyerId(), payment.terms().offer().sellerId())
                .distinct()
                .map(userId -> notification(
                        userId,
                        "status-changed",
                        message,
                        EventData.about(payment).put("status", Json.name(status))))
                .toList();
    }

    /** A payment link can name an address too, so this is how a buyer learns that theirs has leaked. */
    static Notice refundAddressSet(Payment payment, String network, Stated stated) {
        String address = Addresses.checksummed(stated.address());
        return notification(
                payment.terms().buyerId(),
                "refund-address-set",
                payment.id() + "/" + network,
                "Refunds of this payment on %s go to %s. If you did not ask for this, replace the address now."
                        .formatted(network, address),
                EventData.about(payment)
                        .put("address", address)
                        .put("addressNetwork", network)
                        .put("setBy", Json.name(stated.proof().method())));
    }

    static Notice destinationSet(String sellerId, DestinationSet destination) {
        return destination(sellerId, "payout-address-set", destination);
    }

    static Notice destinationChanged(String sellerId, DestinationSet destination) {
        return destination(sellerId, "payout-address-changed", destination);
    }

    private static Notice destination(String sellerId, String type, DestinationSet destination) {
        String address = Addresses.checksummed(destination.address());
        String effectiveAt = Json.time(destination.effectiveAt());
        return notification(
                sellerId,
                type,
                "From %s, your payouts on %s go to %s. If you did not ask for this, tell the marketplace now."
                        .formatted(effectiveAt, destination.network(), address),
                Json.object()
                        .put("network", destination.network())
                        .put("address", address)
                        .put("effectiveAt", effectiveAt));
    }

    private static Notice notification(String userId, String type, String message, ObjectNode data) {
        return notification(userId, type, data.path("network").asText(), message, data);
    }

    private static Notice notification(String userId, String type, String subject, String message, ObjectNode data) {
        return Notice.to(
                List.of(Room.user(userId)),
                "new-notification",
                type + "/" + subject + "/" + userId,
                data.put("userId", userId).put("type", type).put("message", message));
    }
}
