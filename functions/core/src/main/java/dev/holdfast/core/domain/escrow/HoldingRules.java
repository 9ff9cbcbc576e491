package dev.holdfast.core.domain.escrow;

import static dev.holdfast.core.domain.ledger.Account.DISPUTED;
import static dev.holdfast.core.domain.ledger.Account.HELD;
import static dev.holdfast.core.domain.ledger.Account.RELEASABLE;
import static dev.holdfast.core.domain.ledger.Account.SURPLUS;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.journal.Decision;
import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.ledger.Posting;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Access;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.PaymentFact.Delivered;
import dev.holdfast.core.domain.order.PaymentFact.DisputeOpened;
import dev.holdfast.core.domain.order.PaymentFact.DisputeResolved;
import dev.holdfast.core.domain.order.PaymentFact.Shipped;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.order.Preconditions;
import dev.holdfast.core.domain.payout.InstructionRules;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Decisions about a funded escrow. */
public final class HoldingRules {
    private HoldingRules() {}

    public static Decision<OrderFact> ship(Payment payment, @Nullable Instant deliveryAssumedAt) {
        Preconditions.requireFunded(payment);
        return payment.shippedAt().isPresent()
                ? Decision.nothing()
                : Decision.of(new Shipped(payment.id(), deliveryAssumedAt));
    }

    public static Decision<OrderFact> deliver(Payment payment) {
        Preconditions.requireFunded(payment);
        Preconditions.requireNoDispute(payment);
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

    public static Decision<OrderFact> dispute(Payment payment, Actor actor, String reason) {
        Access.require(Access.isParty(actor, payment), "a party to the payment");
        // Or the losing side could freeze the money for ever.
        if (payment.wasResolved() && payment.dispute().isEmpty() && !Access.isStaffFor(actor, payment))
            throw Refusal.conflict(
                    "dispute_resolved", "A dispute was already resolved; only the marketplace can open another");
        Preconditions.requireFunded(payment);
        Preconditions.requireNoDispute(payment);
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

    public static Decision<OrderFact> resolve(Payment payment, Money sellerAmount, Money buyerAmount, String reason) {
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
