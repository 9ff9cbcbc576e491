package dev.holdfast.core.usecase.payout;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.journal.Decision;
import dev.holdfast.core.domain.journal.Outcome;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.InstructionFact.InstructionCreated;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.order.SigningTerms;
import dev.holdfast.core.domain.payout.ApprovalRules;
import dev.holdfast.core.domain.payout.InstructionRules;
import dev.holdfast.core.domain.payout.PayoutEvidence;
import dev.holdfast.core.domain.payout.PayoutRequest;
import dev.holdfast.core.domain.payout.PayoutRules;
import dev.holdfast.core.usecase.journal.Orders;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Admins create, approve, cancel and retry instructions. */
public record Payouts(
        Orders orders,
        PayoutPlanner planner,
        PayoutPreflight preflight,
        ProviderPayouts providerPayouts,
        BigDecimal secondApprovalUsd) {

    public Instruction create(Command command, String paymentId, PayoutRequest request) {
        Instruction created = created(command, paymentId, request, (order, payment, now) -> {
            PayoutEvidence evidence = planner.gather(order, payment, request, null, now);
            return (latest, current, at) -> PayoutRules.create(latest, current, evidence, secondApprovalUsd);
        });
        return providerPayouts.dispatchIfReady(command, created);
    }

    /** Reserves the money and leaves the instruction awaiting approval, so that it can go into a provider's batch. */
    public Instruction hold(Command command, String paymentId, PayoutRequest request) {
        return created(command, paymentId, request, (order, payment, now) -> {
            PayoutEvidence evidence = planner.gatherToHold(order, payment, request, now);
            return (latest, current, at) -> PayoutRules.reserve(latest, current, evidence);
        });
    }

    public Instruction approve(Command command, String instructionId) {
        Actor admin = adminOf(command);
        Instruction approved = orders.updateInstructionOnEvidence(instructionId, command, (order, instruction, now) -> {
            ApprovalRules.requireApprovable(instruction, admin);
            if (instruction.isApproved()) return (latest, current, at) -> Decision.nothing();
            preflight.requireCurrentRecipient(instruction, now);
            preflight.screen(instruction.plan());
            SigningTerms terms = preflight.signingTerms(instruction.payment(), instruction.plan(), now);
            List<SigningTerms> othersTerms = order.signingTerms();
            return (latest, current, at) -> ApprovalRules.approve(latest, current, admin, terms, othersTerms);
        });
        return providerPayouts.dispatchIfReady(command, approved);
    }

    public Instruction cancel(Command command, String instructionId, @Nullable String reason) {
        Actor admin = adminOf(command);
        return orders.updateInstruction(
                instructionId,
                command,
                (order, instruction, now) -> InstructionRules.cancel(instruction, admin, reason));
    }

    public Instruction override(Command command, String instructionId, String reason) {
        Actor admin = adminOf(command);
        return orders.updateInstruction(
                instructionId,
                command,
                (order, instruction, now) -> InstructionRules.override(instruction, admin, reason));
    }

    /** Returns the instruction that is now to be sent: this one, or its replacement. */
    public Instruction retry(Command command, String instructionId) {
        command.actor().require(Actor.Role.ADMIN);
        Instruction retried = orders.updateInstructionOnEvidence(instructionId, command, (order, instruction, now) -> {
            PayoutEvidence replacement = instruction.isAbandoned()
                            && instruction.successor().isEmpty()
                    ? planner.gather(
                            order, instruction.payment(), PayoutRequest.again(instruction.plan()), instructionId, now)
                    : null;
            return (latest, current, at) -> InstructionRules.retry(latest, current, replacement, secondApprovalUsd);
        });
        return providerPayouts.dispatchIfReady(command, retried.successor().orElse(retried));
    }

    private Instruction created(
            Command command, String paymentId, PayoutRequest request, Orders.GathererAbout<Payment> gatherer) {
        command.actor().require(Actor.Role.ADMIN);
        if (request.method() == Plan.Method.ADMIN_WALLET && request.reason() == null) {
            throw Refusal.badInput("missing_field", "reason", "reason is required for a plain transfer");
        }
        Outcome<Order, OrderFact> outcome = orders.changePaymentOnEvidence(paymentId, command, gatherer);
        return outcome.state()
                .instruction(
                        outcome.fact(InstructionCreated.class).orElseThrow().instructionId());
    }

    private static Actor adminOf(Command command) {
        command.actor().require(Actor.Role.ADMIN);
        return command.actor();
    }
}
