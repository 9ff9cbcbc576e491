package dev.holdfast.core.domain.payout;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Wallet;
import dev.holdfast.core.domain.ledger.Custody;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.order.Plan.Method;
import dev.holdfast.core.domain.order.Preconditions;
import dev.holdfast.core.domain.order.Rail;
import dev.holdfast.core.domain.order.RecipientProof;
import dev.holdfast.core.domain.order.Route;
import org.jspecify.annotations.Nullable;

/**
 * A draw on its way to becoming a plan, while a provider may still add its fee.
 *
 * @param reserved all that leaves the source
 * @param net what the recipient gets
 */
public record PayoutDraft(
        Payment payment,
        PayoutRequest request,
        PayoutRules.Draw draw,
        Wallet payer,
        RecipientProof proof,
        Method method,
        Money reserved,
        Money net) {

    public static PayoutDraft of(
            Payment payment, PayoutRequest request, PayoutRules.Draw draw, Wallet payer, RecipientProof proof) {
        Custody custody = payment.rail().custody();
        Money net = custody.payable(draw.amount().minus(custody.payable(draw.fee())));
        // What the custodian cannot send stays where it is, unless there is a fee for it to join.
        Money reserved = request.kind() == Plan.Kind.RELEASE ? draw.amount() : net;
        return new PayoutDraft(
                payment, request, draw, payer, proof, methodFor(payment.rail(), request.method()), reserved, net);
    }

    /**
     * The platform's own fee pays the provider's first. The rest is drawn on top while there is money to draw, and
     * otherwise comes off the payout.
     */
    public PayoutDraft coveringProviderFee(Money fee) {
        Money uncovered = fee.above(draw.fee());
        return draw.available().covers(reserved.plus(uncovered))
                ? new PayoutDraft(payment, request, draw, payer, proof, method, reserved.plus(uncovered), net)
                : new PayoutDraft(
                        payment, request, draw, payer, proof, method, reserved, requirePayable(net.above(uncovered)));
    }

    public Plan plan(String id, @Nullable Route route, @Nullable String retryOf) {
        Money spent = route == null ? requirePayable(net) : net.plus(route.fee());
        Preconditions.requireCovered(spent, reserved);
        return new Plan(
                id,
                payment.id(),
                request.kind(),
                method,
                draw.source(),
                reserved,
                reserved.minus(spent),
                draw.recipient(),
                request.reason(),
                retryOf,
                route,
                payer.equals(payment.rail().wallet()) ? null : payer,
                proof);
    }

    /** Money is paid out only from the custody that holds it. */
    private static Method methodFor(Rail rail, @Nullable Method asked) {
        if (asked == null) return Method.usualFor(rail.custody());
        if (asked.provider().custody() == rail.custody()) return asked;
        String wallet = rail.isCustodial() ? rail.provider().displayName() + "'s wallet" : "the escrow wallet";
        throw Refusal.conflict(
                "wrong_custody", "This payment's money is in " + wallet + ", which " + asked.id() + " cannot pay from");
    }

    private static Money requirePayable(Money net) {
        if (net.isZero()) throw Refusal.conflict("amount_too_small", "Nothing would be left for the recipient");
        return net;
    }
}
