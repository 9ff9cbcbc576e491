package dev.holdfast.core.keys;

import dev.holdfast.core.order.OrderId;
import dev.holdfast.core.order.Payment;

/** Enough to find a payment's journal and the payment in it. */
public record PaymentRef(OrderId order, String paymentId) {
    public static PaymentRef to(Payment payment) {
        return new PaymentRef(payment.orderId(), payment.id());
    }
}
