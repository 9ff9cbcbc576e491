package dev.holdfast.api.events;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.api.json.InstructionJson;
import dev.holdfast.api.json.Json;
import dev.holdfast.api.json.PaymentJson;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.PaymentState;
import dev.holdfast.core.domain.order.Plan;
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
                .put("held", held(payment).plain())
                .setAll(amount(terms.expected()));
    }

    /** The amount is what the recipient gets. */
    static ObjectNode about(Instruction instruction) {
        return about(instruction.payment())
                .<ObjectNode>setAll(amount(instruction.plan().netAmount()))
                .put("payoutId", instruction.id())
                .put("status", Json.name(instruction.status()))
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
                .put("transactionHash", payment.shownTxHash().map(TxHash::value).orElse(null));
    }

    /** Money that a payout has reserved is in escrow until it has left. Surplus never is. */
    private static Money held(Payment payment) {
        Money reserved = payment.asset()
                .sum(payment.instructions().stream()
                        .filter(Instruction::isOpen)
                        .map(Instruction::plan)
                        .filter(plan -> plan.source() == Plan.Source.ESCROW)
                        .map(Plan::amount));
        return payment.funds()
                .in(Account.HELD, Account.RELEASABLE, Account.DISPUTED)
                .plus(reserved);
    }

    private static ObjectNode amount(Money amount) {
        return Json.object()
                .put("amount", amount.plain())
                .put("currency", amount.asset().token())
                .put("network", amount.asset().network());
    }
}
