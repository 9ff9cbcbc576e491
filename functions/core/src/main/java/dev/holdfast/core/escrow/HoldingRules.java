package dev.holdfast.core.escrow;

import static dev.holdfast.core.ledger.Account.DISPUTED;
import static dev.holdfast.core.ledger.Account.HELD;
import static dev.holdfast.core.ledger.Account.RELEASABLE;
import static dev.holdfast.core.ledger.Account.SURPLUS;

import dev.holdfast.core.Refusal;
import dev.holdfast.core.journal.Decision;
import dev.holdfast.core.ledger.Account;
import dev.holdfast.core.ledger.Posting;
import dev.holdfast.core.money.Money;
import dev.holdfast.core.order.Gates;
import dev.holdfast.core.order.Instruction;
import dev.holdfast.core.order.OrderFact;
import dev.holdfast.core.order.Payment;
import dev.holdfast.core.order.PaymentFact.Delivered;
import dev.holdfast.core.order.PaymentFact.DisputeOpened;
import dev.holdfast.core.order.PaymentFact.DisputeResolved;
import dev.holdfast.core.order.PaymentFact.Shipped;
import dev.holdfast.core.order.Plan;
import dev.holdfast.core.payout.InstructionRules;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Decisions about a funded escrow. */
public final class HoldingRules {
    private HoldingRules() {}

    static Decision<OrderFact> ship(Payment payment, @Nullable Instant deliveryAssumedAt) {
        Gates.requireFunded(payment);
        return payment.shippedAt().isPresent()
                ? Decision.nothing()
                : Decision.of(new Shipped(payment.id(), deliveryAssumedAt));
    }

    static Decision<OrderFact> deliver(Payment payment) {
        Gates.requireFunded(payment);
        Gates.requireNoDispute(payment);
        if (payment.isDelivered()) return Decision.nothing();
        requireMoneyInEscrow(payment);
        return Decision.of(
                new Delivered(payment.id()),
                payment.posting(
                        Posting.Type.DELIVERY, HELD, RELEASABLE, payment.funds().in(HELD)));
    }

    /** A dispute stops the timer for good: its resolution decides instead. */
    public static Decision<OrderFact> assumeDelivery(Payment payment, Instant now) {
        boolean due = payment.deliveryAssumedAt().filter(at -> !at.isAfter(now)).isPresent();
        return due && payment.dispute().isEmpty() && hasMoneyInEscrow(payment) ? deliver(payment) : Decision.nothing();
    }

    static Decision<OrderFact> dispute(Payment payment, String reason) {
        Gates.requireFunded(payment);
        Gates.requireNoDispute(payment);
        requireMoneyInEscrow(payment);
        Account escrow = payment.escrowAccount();
        Decision<OrderFact> decision = Decision.of(
                new DisputeOpened(payment.id(), reason),
                payment.posting(
                        Posting.Type.DISPUTE, escrow, DISPUTED, payment.funds().in(escrow)));
        for (Instruction instruction : payment.instructions()) {
            if (instruction.plan().kind() != Plan.Kind.FEE)
                decision = decision.and(InstructionRules.stopForDispute(instruction));
        }
        return decision;
    }

    static Decision<OrderFact> resolve(Payment payment, Money sellerAmount, Money buyerAmount, String reason) {
        if (payment.dispute().isEmpty()) throw Refusal.conflict("no_dispute", "This payment has no open dispute");
        // Until such a payout is over, nobody knows how much there is to divide.
        if (payment.isPayingOutEscrow()) {
            throw Refusal.conflict(
                    "payout_pending",
                    "A cancelled payout could still pay. Send its void transaction or wait for its deadline");
        }
        Money disputed = payment.funds().in(DISPUTED);
        if (!sellerAmount.plus(buyerAmount).equals(disputed)) {
            throw Refusal.badInput(
                    "amount_mismatch",
                    "sellerAmount",
                    "sellerAmount and buyerAmount must add up to the disputed " + disputed);
        }
        return Decision.of(
                new DisputeResolved(payment.id(), sellerAmount, buyerAmount, reason),
                payment.posting(Posting.Type.RESOLUTION, DISPUTED, RELEASABLE, sellerAmount),
                payment.posting(Posting.Type.RESOLUTION, DISPUTED, SURPLUS, buyerAmount));
    }

    private static void requireMoneyInEscrow(Payment payment) {
        if (!hasMoneyInEscrow(payment)) throw Refusal.conflict("not_funded", "The money has already left the escrow");
    }

    private static boolean hasMoneyInEscrow(Payment payment) {
        return payment.funds().in(HELD, RELEASABLE).isPositive() || payment.isPayingOutEscrow();
    }
}
