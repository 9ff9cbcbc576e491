package dev.holdfast.api.events;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.api.json.InstructionJson;
import dev.holdfast.api.json.Json;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Offer;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.RefundAddressBook.Stated;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** An order before and after one commit. It compares states, so a new kind of fact needs no code here. */
record OrderChange(Order before, Order after) {

    List<Notice> notices() {
        List<Notice> notices = new ArrayList<>();
        after.payments().forEach(payment -> paymentChange(payment).ifPresent(notices::add));
        after.payments().forEach(payment -> notices.addAll(refundAddressChanges(payment)));
        after.fundedPayment()
                .filter(payment -> before.fundedPayment().isEmpty())
                .ifPresent(payment -> notices.addAll(funding(payment)));
        after.instructions().forEach(instruction -> notices.addAll(payoutChanges(instruction)));
        after.fundedPayment()
                .filter(payment -> before.status() != after.status())
                .ifPresent(payment -> notices.addAll(statusChange(payment)));
        return notices;
    }

    private Optional<Notice> paymentChange(Payment payment) {
        Optional<Payment> earlier = before.findPayment(payment.id());
        ObjectNode progress = EventData.progress(payment);
        if (earlier.map(EventData::progress).equals(Optional.of(progress))) return Optional.empty();
        ObjectNode data = EventData.about(payment).setAll(progress);
        Notice notice = earlier.isEmpty()
                ? Notice.to(List.of(Room.ADMIN, request()), "payment-created", payment.id(), data)
                : Notice.to(
                        List.of(buyer(payment), request(), Room.payment(payment.id())),
                        "payment-update",
                        payment.id(),
                        data);
        return Optional.of(notice.betweenPartiesOf(payment));
    }

    private List<Notice> refundAddressChanges(Payment payment) {
        Map<String, Stated> earlier = before.findPayment(payment.id())
                .map(OrderChange::refundAddresses)
                .orElse(Map.of());
        List<Notice> notices = new ArrayList<>();
        refundAddresses(payment).forEach((network, stated) -> {
            Stated replaced = earlier.get(network);
            if (replaced == null || !replaced.address().equals(stated.address()))
                notices.add(Notifications.refundAddressSet(payment, network, stated));
        });
        return notices;
    }

    private static Map<String, Stated> refundAddresses(Payment payment) {
        Map<String, Stated> all = new TreeMap<>(payment.refundAddresses().byNetwork());
        String own = payment.asset().network();
        payment.refundAddresses().on(own).ifPresent(usual -> all.put(own, usual));
        return all;
    }

    private List<Notice> funding(Payment payment) {
        List<Notice> notices = new ArrayList<>();
        if (after.id().isTemplateCheckout()) {
            notices.add(Notice.to(
                    List.of(buyer(payment), Room.payment(payment.id())),
                    "template-checkout-payment-confirmed",
                    payment.id(),
                    EventData.about(payment).setAll(EventData.progress(payment))));
        }
        after.offers().forEach(offer -> notices.add(verdict(offer, payment)));
        notices.add(Notifications.paymentConfirmed(payment));
        notices.add(Notifications.offerAccepted(payment));
        notices.add(Notice.to(List.of(), "chat-requested", payment.id(), EventData.about(payment)));
        return notices;
    }

    private Notice verdict(Offer offer, Payment payment) {
        ObjectNode data = after.statusOf(offer) == Order.OfferStatus.ACCEPTED
                ? EventData.about(payment).put("eventType", "payment-completed").put("reason", "The buyer has paid")
                : EventData.about(after.id())
                        .put("eventType", "offer-rejected")
                        .put("reason", "The buyer chose another offer");
        data.put("offerId", offer.sellerOfferId()).put("sellerId", offer.sellerId());
        return Notice.to(List.of(Room.seller(offer.sellerId())), "seller-offer-update", offer.sellerOfferId(), data);
    }

    private List<Notice> payoutChanges(Instruction instruction) {
        Optional<Instruction> earlier = before.findInstruction(instruction.id());
        if (earlier.map(InstructionJson::summary).equals(Optional.of(InstructionJson.summary(instruction)))) {
            return List.of();
        }
        List<String> names = new ArrayList<>();
        if (earlier.isEmpty()) names.add("payout-created");
        if (isSettled(instruction) && earlier.filter(OrderChange::isSettled).isEmpty()) names.add("payout-completed");
        if (names.isEmpty()) names.add("payout-updated");
        Payment payment = instruction.payment();
        List<Room> rooms = switch (instruction.plan().kind()) {
            case RELEASE ->
                List.of(Room.ADMIN, Room.seller(payment.terms().offer().sellerId()));
            case REFUND -> List.of(Room.ADMIN, buyer(payment));
            case FEE -> List.of(Room.ADMIN);
        };
        return names.stream()
                .map(name -> Notice.to(rooms, name, instruction.id(), EventData.about(instruction)))
                .toList();
    }

    private List<Notice> statusChange(Payment payment) {
        // No more than any seller with an offer can read from the order itself.
        ObjectNode change = EventData.about(after.id())
                .put("eventType", "status-changed")
                .put("status", Json.name(after.status()))
                .put("previousStatus", Json.name(before.status()));
        List<Notice> notices = new ArrayList<>();
        notices.add(requestUpdate("status-changed", payment, change).tellingOthers(change));
        if (after.status() == Order.Status.SELLER_PAID) notices.add(ending("payment_released", payment));
        if (after.status() == Order.Status.REFUNDED) notices.add(ending("payment_refunded", payment));
        notices.addAll(Notifications.statusChanged(payment, after.status()));
        return notices;
    }

    private Notice ending(String type, Payment payment) {
        return requestUpdate(type, payment, Json.object().put("type", type).put("status", Json.name(after.status())));
    }

    private Notice requestUpdate(String subject, Payment payment, ObjectNode details) {
        ObjectNode data = EventData.about(payment).setAll(details);
        return Notice.to(List.of(request()), "purchase-request-update", subject, data)
                .betweenPartiesOf(payment);
    }

    private Room request() {
        return Room.request(after.id());
    }

    private static Room buyer(Payment payment) {
        return Room.buyer(payment.terms().buyerId());
    }

    private static boolean isSettled(Instruction instruction) {
        return instruction.state() == Instruction.State.SETTLED;
    }
}
