package dev.holdfast.core.usecase.payout;

import static java.util.Objects.requireNonNull;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.journal.Decision;
import dev.holdfast.core.domain.order.Access;
import dev.holdfast.core.domain.order.Call;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.order.SigningTerms;
import dev.holdfast.core.domain.payout.ApprovalRules;
import dev.holdfast.core.domain.payout.PayoutRules;
import dev.holdfast.core.domain.payout.PlannedPayout;
import dev.holdfast.core.port.provider.Providers;
import dev.holdfast.core.usecase.gate.PayoutGate;
import dev.holdfast.core.usecase.gate.RecipientEvidence;
import dev.holdfast.core.usecase.journal.Orders;
import java.math.BigDecimal;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Pays several instructions through a provider at once. Nothing there stops an instruction from paying both alone and in
 * a batch, so a batch takes only instructions that were never handed out, and they are never handed out alone.
 */
public record ProviderBatches(
        Orders orders,
        Providers providers,
        PayoutGate gate,
        RecipientEvidence recipients,
        SoloAllowance allowance,
        PayoutPreflight preflight,
        ProviderPayouts providerPayouts,
        InstantSource clock,
        BigDecimal secondApprovalUsd) {
    /** {@code calls} are for the escrow wallet to send; there are none if a custodian was asked to pay. */
    public record Batch(List<Instruction> instructions, List<Call> calls) {}

    /** Asking again for the same instructions hands the same batch out again, under the same nonces. */
    public Batch release(Command command, List<Instruction> instructions) {
        command.actor().require(Actor.Role.ADMIN);
        Instruction first = instructions.get(0);
        List<String> ids = instructions.stream().map(Instruction::id).sorted().toList();
        for (Instruction instruction : instructions) {
            requireAlike(instruction, first);
            Access.requireImpartial(command.actor(), instruction.payment());
            if (!isIn(ids, instruction)) ApprovalRules.requireHeld(instruction);
        }
        gate.require(instructions.stream()
                .filter(instruction ->
                        instruction.isOpen() && instruction.dispatchedAt().isEmpty())
                .map(PlannedPayout::of)
                .toList());
        // Refused before any is readied, since the orders cannot be written together.
        Map<String, ApprovalRules.Batching> evidence = new HashMap<>();
        for (Instruction instruction : instructions) {
            if (!isIn(ids, instruction)) evidence.put(instruction.id(), approvable(instruction, command.actor()));
        }
        List<Call> calls = first.plan().method().isCustodial()
                ? List.of()
                : providers.get(first.plan().method().provider()).createBatch(instructions);
        SigningTerms signingTerms = instructions.stream()
                .flatMap(instruction -> instruction.signingTerms().stream())
                .findFirst()
                .orElseGet(() -> preflight.batchTerms(instructions, ids, calls));

        List<Instruction> ready = instructions.stream()
                .map(instruction -> orders.updateInstruction(
                        instruction.id(),
                        command.withoutKey(),
                        (order, current, now) -> isIn(ids, current)
                                ? Decision.nothing()
                                : ApprovalRules.readyInBatch(
                                        order,
                                        current,
                                        command.actor(),
                                        signingTerms,
                                        requireNonNull(evidence.get(current.id())),
                                        secondApprovalUsd)))
                .toList();
        if (first.plan().method().isCustodial()) return new Batch(providerPayouts.dispatch(command, ready), List.of());
        if (!ready.stream()
                .allMatch(instruction -> instruction.isPayable()
                        && instruction.signingTerms().orElseThrow().equals(signingTerms))) {
            throw Refusal.conflict(
                    "wrong_state", "An instruction of this batch is no longer to be paid; cancel the others too");
        }
        return new Batch(ready, calls);
    }

    private ApprovalRules.Batching approvable(Instruction instruction, Actor admin) {
        Order order = orders.read(instruction.payment().orderId());
        PlannedPayout payout = PlannedPayout.of(instruction);
        boolean exceeds = !PayoutRules.needsSecondAdmin(order, instruction.plan(), secondApprovalUsd)
                && allowance.isExceededBy(admin, payout, clock.instant());
        ApprovalRules.Batching evidence = new ApprovalRules.Batching(recipients.attestersOf(payout), exceeds);
        ApprovalRules.batchApprover(order, instruction, admin, evidence, secondApprovalUsd);
        return evidence;
    }

    private static boolean isIn(List<String> ids, Instruction instruction) {
        return instruction.signingTerms().map(SigningTerms::batch).equals(Optional.of(ids));
    }

    private static void requireAlike(Instruction instruction, Instruction first) {
        Plan plan = instruction.plan();

        boolean alike = plan.method() == first.plan().method()
                && plan.asset().equals(first.plan().asset())
                && instruction.wallet().equals(first.wallet());
        if (!alike || !(plan.method().isCustodial() || plan.method().isRouted())) {
            throw Refusal.conflict("not_batchable", "A provider's batch is for one method, one asset and one wallet");
        }
    }
}
