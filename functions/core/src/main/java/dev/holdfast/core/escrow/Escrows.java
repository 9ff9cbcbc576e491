package dev.holdfast.core.escrow;

import dev.holdfast.core.Policy;
import dev.holdfast.core.Ports;
import dev.holdfast.core.Refusal;
import dev.holdfast.core.chain.TxHash;
import dev.holdfast.core.journal.Actor;
import dev.holdfast.core.journal.Command;
import dev.holdfast.core.journal.Decision;
import dev.holdfast.core.keys.Agenda;
import dev.holdfast.core.keys.Task;
import dev.holdfast.core.ledger.Account;
import dev.holdfast.core.order.Access;
import dev.holdfast.core.order.OrderFact;
import dev.holdfast.core.order.Orders;
import dev.holdfast.core.order.Payment;
import dev.holdfast.core.payin.Crediting;
import dev.holdfast.core.payin.Hints;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What parties and admins can do with a payment between pay-in and payout. */
public final class Escrows {
    private final Orders orders;
    private final Agenda agenda;
    private final Hints hints;
    private final BigDecimal secondApprovalUsd;
    private final @Nullable Duration assumeDeliveryAfter;

    public Escrows(Ports ports, Policy policy) {
        this.orders = new Orders(ports);
        this.agenda = ports.keys().agenda();
        this.hints = new Hints(ports, policy);
        this.secondApprovalUsd = policy.payouts().secondApprovalUsd();
        this.assumeDeliveryAfter = policy.payIn().assumeDeliveryAfter();
    }

    public Payment ship(Command command, String paymentId) {
        command.actor().require(Actor.Role.SERVICE, Actor.Role.ADMIN);
        return orders.update(paymentId, command, (order, payment, now) -> {
            Instant assumedAt = assumeDeliveryAfter == null ? null : now.plus(assumeDeliveryAfter);
            Decision<OrderFact> decision = HoldingRules.ship(payment, assumedAt);
            if (assumedAt != null && !decision.changesNothing())
                agenda.add(Task.of(
                        Task.Kind.DELIVER,
                        payment,
                        payment.rail().providerIsEvidence()
                                ? payment.rail().provider().id()
                                : payment.asset().network(),
                        assumedAt));
            return decision;
        });
    }

    public Payment deliver(Command command, String paymentId) {
        return orders.update(paymentId, command, (order, payment, now) -> {
            Access.require(
                    command.actor().isStaff() || Access.isBuyer(command.actor(), payment),
                    "the buyer or the marketplace");
            return HoldingRules.deliver(payment);
        });
    }

    public Payment dispute(Command command, String paymentId, String reason) {
        return orders.update(paymentId, command, (order, payment, now) -> {
            Access.require(Access.isParty(command.actor(), payment), "a party to the payment");
            // Or the losing side could freeze the money for ever.
            if (payment.wasResolved()
                    && payment.dispute().isEmpty()
                    && !command.actor().isStaff())
                throw Refusal.conflict(
                        "dispute_resolved", "A dispute was already resolved; only the marketplace can open another");
            return HoldingRules.dispute(payment, reason);
        });
    }

    public Payment resolve(
            Command command, String paymentId, BigDecimal sellerAmount, BigDecimal buyerAmount, String reason) {
        command.actor().require(Actor.Role.ADMIN);
        return orders.update(
                paymentId,
                command,
                (order, payment, now) -> HoldingRules.resolve(
                        payment,
                        payment.asset().exactly(sellerAmount, "sellerAmount"),
                        payment.asset().exactly(buyerAmount, "buyerAmount"),
                        reason));
    }

    /**
     * Funds the escrow with what has arrived.
     *
     * @param txHash an unsigned transfer to count first; by default the one that the buyer named, if nothing else came
     */
    public Payment accept(Command command, String paymentId, @Nullable TxHash txHash, String reason) {
        command.actor().require(Actor.Role.ADMIN);
        Payment before = orders.payment(command.actor(), paymentId);
        Optional<Payment> answered = orders.firstAnswer(before, command);
        if (answered.isPresent()) return answered.get();
        Optional<TxHash> unsigned =
                Optional.ofNullable(txHash).or(() -> before.claimedTxHash().filter(claimed -> !before.hasSeenMoney()));
        if (unsigned.isPresent()) {
            Payment assigned = hints.assign(command, before, unsigned.get(), reason);
            // A safety check's objection is news to the admin, so overruling it takes a call of its own.
            boolean newlyBlocked =
                    assigned.funds().in(Account.BLOCKED).exceeds(before.funds().in(Account.BLOCKED));
            if (assigned.isFunded() || newlyBlocked)
                return orders.update(paymentId, command, (order, payment, now) -> Decision.nothing());
        }
        Payment funded =
                orders.update(paymentId, command, (order, payment, now) -> Crediting.accept(order, payment, reason));
        agenda.dropExpiry(funded);
        return funded;
    }

    public Payment adjust(Command command, String paymentId, Adjustment adjustment) {
        command.actor().require(Actor.Role.ADMIN);
        return orders.update(paymentId, command, (order, payment, now) -> {
            Decision<OrderFact> decision = adjustment.decide(payment);
            return adjustment.needsSecondAdmin(payment, secondApprovalUsd)
                    ? adjustment.agreement(payment).agree(command.actor(), adjustment.reason(), now, decision)
                    : decision;
        });
    }
}
