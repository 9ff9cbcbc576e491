package dev.holdfast.core.usecase.payout;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.journal.Decision;
import dev.holdfast.core.domain.journal.Outcome;
import dev.holdfast.core.domain.order.Access;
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
import dev.holdfast.core.domain.payout.PlannedPayout;
import dev.holdfast.core.usecase.gate.PayoutGate;
import dev.holdfast.core.usecase.gate.RecipientEvidence;
import dev.holdfast.core.usecase.journal.Orders;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Admins create, approve, cancel and retry instructions. */
public record Payouts(
        Orders orders,
        PayoutPlanner planner,
        PayoutGate gate,
        RecipientEvidence recipients,
        PayoutPreflight preflight,
        ProviderPayouts providerPayouts,
        BigDecimal secondApprovalUsd) {

    public Instruction create(Command command, String paymentId, PayoutRequest request) {
        Instruction created = created(command, paymentId, request, (order, payment, now) -> {
            PayoutEvidence evidence = planner.gather(command.actor(), order, payment, request, null, now);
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
        Actor admin = command.actor();
        Instruction approved = orders.updateInstructionOnEvidence(instructionId, command, (order, instruction, now) -> {
            ApprovalRules.requireApprovable(instruction, admin);
            if (instruction.isApproved()) {
                requireStillPayable(instruction);
                return (latest, current, at) -> Decision.nothing();
            }
            PlannedPayout payout = PlannedPayout.of(instruction);
            ApprovalRules.requireOtherThanAttesters(admin, recipients.attestersOf(payout));
            gate.require(List.of(payout));
            SigningTerms terms = preflight.signingTerms(instruction.payment(), instruction.plan(), now);
            List<SigningTerms> othersTerms = order.signingTerms();
            return (latest, current, at) -> ApprovalRules.approve(latest, current, admin, terms, othersTerms);
        });
        return providerPayouts.dispatchIfReady(command, approved);
    }

    public Instruction cancel(Command command, String instructionId, @Nullable String reason) {
        Actor admin = command.actor();
        return orders.updateInstruction(
                instructionId,
                command,
                (order, instruction, now) -> InstructionRules.cancel(instruction, admin, reason));
    }

    public Instruction override(Command command, String instructionId, String reason) {
        Actor admin = command.actor();
        return orders.updateInstruction(
                instructionId,
                command,
                (order, instruction, now) -> InstructionRules.override(instruction, admin, reason));
    }

    /** Returns the instruction that is now to be sent: this one, or its replacement. */
    public Instruction retry(Command command, String instructionId) {
        Instruction retried = orders.updateInstructionOnEvidence(instructionId, command, (order, instruction, now) -> {
            boolean isReplaced =
                    instruction.isAbandoned() && instruction.successor().isEmpty();
            if (isReplaced) InstructionRules.requireNotOverruled(instruction);
            requireStillPayable(instruction.successor().orElse(instruction));
            PayoutEvidence replacement = isReplaced
                    ? planner.gather(
                            command.actor(),
                            order,
                            instruction.payment(),
                            PayoutRequest.again(instruction.plan()),
                            instructionId,
                            now)
                    : null;
            return (latest, current, at) -> InstructionRules.retry(latest, current, replacement, secondApprovalUsd);
        });
        return providerPayouts.dispatchIfReady(command, retried.successor().orElse(retried));
    }

    /** For ready Teller instructions that are to be signed as one transaction. */
    public void requirePayableTogether(Actor admin, List<Instruction> instructions) {
        admin.require(Actor.Role.ADMIN);
        instructions.forEach(instruction -> Access.requireImpartial(admin, instruction.payment()));
        gate.require(instructions.stream().map(PlannedPayout::of).toList());
    }

    /** Why those that the escrow wallet would be asked to sign cannot be paid now, by their ids. */
    public Map<String, Refusal> blockers(List<Instruction> instructions) {
        return gate.blockers(instructions.stream()
                .filter(instruction ->
                        instruction.isPayable() && !instruction.plan().method().isCustodial())
                .map(PlannedPayout::of)
                .toList());
    }

    /**
     * The same for instructions that answer a command. One that is repeated under its key is answered with the
     * instruction as it first was, so it is looked at again as it is now.
     */
    public Map<String, Refusal> blockersOfAnswers(Command command, List<Instruction> answers) {
        if (command.idempotency() == null) return Map.of();
        List<Instruction> current = answers.stream()
                .filter(Instruction::isPayable)
                .map(answer -> orders.instruction(answer.id()))
                .toList();
        Map<String, Refusal> blockers = new HashMap<>(blockers(current));
        for (Refusal blocker : blockers.values()) {
            if (blocker.kind() == Refusal.Kind.TRY_AGAIN) throw blocker;
        }
        current.stream()
                .filter(InstructionRules::couldPayUnasked)
                .forEach(instruction ->
                        blockers.put(instruction.id(), InstructionRules.wrongState(instruction, "signed")));
        return blockers;
    }

    /** For a request that hands an instruction out again. */
    private void requireStillPayable(Instruction instruction) {
        if (instruction.isPayable() && instruction.dispatchedAt().isEmpty())
            gate.require(List.of(PlannedPayout.of(instruction)));
    }

    private Instruction created(
            Command command, String paymentId, PayoutRequest request, Orders.GathererAbout<Payment> gatherer) {
        command.actor().require(Actor.Role.ADMIN);
        if (request.method() == Plan.Method.ADMIN_WALLET && request.reason() == null) {
            throw Refusal.badInput("missing_field", "reason", "reason is required for a plain transfer");
        }
        Outcome<Order, OrderFact> outcome = orders.changeAsAdmin(paymentId, command, gatherer);
        return outcome.state()
                .instruction(
                        outcome.fact(InstructionCreated.class).orElseThrow().instructionId());
    }
}
