package dev.holdfast.adapters.events;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.adapters.json.InstructionJson;
import dev.holdfast.adapters.json.Json;
import dev.holdfast.adapters.json.PaymentJson;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.PaymentState;
import dev.holdfast.core.domain.order.Terms;

/** The fields that several events share. */
final class EventData {
    private EventData() {}

    static ObjectNode about(OrderId order) {
        return Json.object().put("purchaseRequestId", order.purchaseRequestId());
    }

    static ObjectNode about(Payment payment) {
        Terms terms = payment.terms();
        return about(payment.orderId())
                .put("paymentId", payment.id())
                .put("sellerOfferId", terms.offer().sellerOfferId())
                .put("buyerId", terms.buyerId())
                .put("sellerId", terms.offer().sellerId())
                .put("provider", payment.rail().provider().id())
                .put("priceVerified", terms.priceVerified())
                .setAll(amount(terms.expected()));
    }

    /** The amount is what the recipient gets. */
    static ObjectNode about(Instruction instruction) {
        return about(instruction.payment())
                .<ObjectNode>setAll(amount(instruction.plan().netAmount()))
                .put("payoutId", instruction.id())
                .put("status", Json.name(PaymentJson.statusOf(instruction)))
                .set("instruction", InstructionJson.summary(instruction));
    }

    /** A change in any of these is a {@code payment-update}. */
    static ObjectNode progress(Payment payment) {
        PaymentState state = payment.state();
        return Json.object()
                .put("status", Json.name(state.status()))
                .put("escrowState", Json.name(state.escrowState()))
                .put("confirmations", PaymentJson.confirmations(payment))
                .put("paid", payment.funds().paid().plain())
                .put(
                        "transactionHash",
                        PaymentJson.transactionHash(payment).map(TxHash::value).orElse(null));
    }

    private static ObjectNode amount(Money amount) {
        return Json.object()
                .put("amount", amount.plain())
                .put("currency", amount.asset().token())
                .put("network", amount.asset().network());
    }
}
