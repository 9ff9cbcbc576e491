package dev.holdfast.core.usecase.escrow;

import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.escrow.Adjustment;
import dev.holdfast.core.domain.escrow.HoldingRules;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.journal.Decision;
import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.order.Access;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.payin.Acceptance;
import dev.holdfast.core.port.store.Task;
import dev.holdfast.core.port.store.TaskQueue;
import dev.holdfast.core.usecase.journal.Orders;
import dev.holdfast.core.usecase.payin.ReportedTransactions;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What parties and admins can do with a payment between pay-in and payout. */
public record Escrows(
        Orders orders,
        ReportedTransactions transactions,
        TaskQueue tasks,
        BigDecimal secondApprovalUsd,
        @Nullable Duration assumeDeliveryAfter) {
    public Payment ship(Command command, String paymentId) {
        command.actor().require(Actor.Role.SERVICE, Actor.Role.ADMIN);
        return orders.updateOnEvidence(paymentId, command, (order, payment, now) -> {
            Access.requireImpartial(command.actor(), payment);
            Instant assumedAt = assumeDeliveryAfter == null ? null : now.plus(assumeDeliveryAfter);
            if (assumedAt != null && !HoldingRules.ship(payment, assumedAt).changesNothing())
                tasks.add(Task.deliver(payment, assumedAt));
            return (latest, current, at) -> HoldingRules.ship(current, assumedAt);
        });
    }

    public Payment deliver(Command command, String paymentId) {
        return orders.update(paymentId, command, (order, payment, now) -> {
            if (!Access.isBuyer(command.actor(), payment)) {
                Access.require(command.actor().isStaff(), "the buyer or the marketplace");
                Access.requireImpartial(command.actor(), payment);
            }
            return HoldingRules.deliver(payment);
        });
    }

    public Payment dispute(Command command, String paymentId, String reason) {
        return orders.update(
                paymentId, command, (order, payment, now) -> HoldingRules.dispute(payment, command.actor(), reason));
    }

    public Payment resolve(
            Command command, String paymentId, BigDecimal sellerAmount, BigDecimal buyerAmount, String reason) {
        return orders.updateAsAdmin(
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
        Access.requireImpartial(command.actor(), before);
        Optional<Payment> answered = orders.firstAnswer(before, command);
        if (answered.isPresent()) return answered.get();
        Optional<TxHash> unsigned =
                Optional.ofNullable(txHash).or(() -> before.claimedTxHash().filter(claimed -> !before.hasSeenMoney()));
        if (unsigned.isPresent()) {
            Payment assigned = transactions.assign(command, before, unsigned.get(), reason);
            // A safety check's objection is news to the admin, so overruling it takes a call of its own.
            boolean newlyBlocked =
                    assigned.funds().in(Account.BLOCKED).exceeds(before.funds().in(Account.BLOCKED));
            if (assigned.isFunded() || newlyBlocked)
                return orders.update(paymentId, command, (order, payment, now) -> Decision.nothing());
        }
        Payment accepted = orders.update(
                paymentId,
                command,
                (order, payment, now) ->
                        Acceptance.of(payment).decide(order, command.actor(), reason, secondApprovalUsd, now));
        if (accepted.isFunded()) tasks.dropExpiry(accepted);
        return accepted;
    }

    public Payment adjust(Command command, String paymentId, Adjustment adjustment) {
        return orders.updateAsAdmin(
                paymentId,
                command,
                (order, payment, now) -> adjustment.decide(payment, command.actor(), secondApprovalUsd, now));
    }
}
