package dev.holdfast.core.domain.order;

/** Enough to find a payment's journal and the payment in it. {@code paymentId} may name an instruction instead. */
public record PaymentRef(OrderId order, String paymentId) {
    public static PaymentRef to(Payment payment) {
        return new PaymentRef(payment.orderId(), payment.id());
    }

    public static PaymentRef to(Instruction instruction) {
        return new PaymentRef(instruction.payment().orderId(), instruction.id());
    }
}
