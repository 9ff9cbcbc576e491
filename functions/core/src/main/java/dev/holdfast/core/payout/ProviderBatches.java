package dev.holdfast.core.payout;

import dev.holdfast.core.Policy;
import dev.holdfast.core.Ports;
import dev.holdfast.core.Refusal;
import dev.holdfast.core.journal.Actor;
import dev.holdfast.core.journal.Command;
import dev.holdfast.core.journal.Decision;
import dev.holdfast.core.order.Call;
import dev.holdfast.core.order.Handout;
import dev.holdfast.core.order.Instruction;
import dev.holdfast.core.order.InstructionFact.InstructionReadied;
import dev.holdfast.core.order.Order;
import dev.holdfast.core.order.Orders;
import dev.holdfast.core.order.Plan;
import dev.holdfast.core.order.Plan.Method;
import dev.holdfast.core.order.Provider;
import dev.holdfast.core.order.Rail;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Pays several instructions through a provider at once. Nothing there stops an instruction from paying both alone and in
 * a batch, so a batch takes only instructions that were never handed out, and they are never handed out alone.
 */
public final class ProviderBatches {
    private final Ports ports;
    private final Policy.Payouts policy;
    private final Orders orders;
    private final Handouts handouts;
    private final ProviderPayouts providerPayouts;

    public ProviderBatches(Ports ports, Policy policy) {
        this.ports = ports;
        this.policy = policy.payouts();
        this.orders = new Orders(ports);
        this.handouts = new Handouts(ports, policy);
        this.providerPayouts = new ProviderPayouts(ports);
    }

    /** {@code calls} are for the escrow wallet to send; there are none if a custodian was asked to pay. */
    public record Batch(List<Instruction> instructions, List<Call> calls) {}

    /** Asking again for the same instructions hands the same batch out again, under the same nonces. */
    public Batch release(Command command, List<Instruction> instructions) {
        command.actor().require(Actor.Role.ADMIN);
        Instruction first = instructions.get(0);
        List<String> ids = instructions.stream().map(Instruction::id).sorted().toList();
        for (Instruction instruction : instructions) {
            requireAlike(instruction, first);
            // Refused before any is readied, since the orders cannot be written together.
            if (!isIn(ids, instruction))
                approver(orders.read(instruction.payment().orderId()), instruction, command.actor());
            handouts.screen(instruction.plan());
            handouts.requireCurrentRecipient(instruction, ports.surroundings().now());
        }
        List<Call> calls = first.plan().method() == Method.SHKEEPER
                ? List.of()
                : ports.providers().get(Provider.REQUEST_NETWORK).createBatch(instructions);
        Handout handout = instructions.stream()
                .flatMap(instruction -> instruction.handout().stream())
                .findFirst()
                .orElseGet(() -> handouts.prepareBatch(instructions, ids, calls));

        List<Instruction> ready = instructions.stream()
                .map(instruction -> orders.changeInstruction(
                                instruction.id(),
                                command.withoutKey(),
                                (order, current, now) -> isIn(ids, current)
                                        ? Decision.nothing()
                                        : Decision.of(new InstructionReadied(
                                                current.id(), handout, approver(order, current, command.actor()))))
                        .state()
                        .instruction(instruction.id()))
                .toList();
        if (first.plan().method() == Method.SHKEEPER)
            return new Batch(providerPayouts.dispatch(command, ready), List.of());
        if (!ready.stream()
                .allMatch(instruction -> instruction.isPayable()
                        && instruction.handout().orElseThrow().equals(handout))) {
            throw Refusal.conflict(
                    "wrong_state", "An instruction of this batch is no longer to be paid; cancel the others too");
        }
        return new Batch(ready, calls);
    }

    /** Who approves it by putting it in a batch; null if it needs no approval. */
    private @Nullable String approver(Order order, Instruction instruction, Actor admin) {
        if (instruction.state() != Instruction.State.AWAITING_APPROVAL) {
            throw Refusal.conflict(
                    "not_batchable",
                    "Instruction " + instruction.id()
                            + " is no longer held; create instructions for a batch with hold");
        }
        if (!PayoutRules.needsSecondAdmin(order, instruction.plan(), policy.secondApprovalUsd())) return null;
        InstructionRules.requireSecondAdmin(instruction, admin);
        return admin.id();
    }

    private static boolean isIn(List<String> ids, Instruction instruction) {
        return instruction.handout().map(Handout::batch).equals(Optional.of(ids));
    }

    private static void requireAlike(Instruction instruction, Instruction first) {
        Plan plan = instruction.plan();
        Rail rail = instruction.payment().rail();
        boolean alike = plan.method() == first.plan().method()
                && plan.asset().equals(first.plan().asset())
                && rail.teller().equals(first.payment().rail().teller());
        if (!alike || (plan.method() != Method.SHKEEPER && plan.method() != Method.REQUEST_NETWORK)) {
            throw Refusal.conflict("not_batchable", "A provider's batch is for one method, one asset and one wallet");
        }
    }
}
