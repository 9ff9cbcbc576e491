package dev.holdfast.core.domain.payout;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.journal.Decision;
import dev.holdfast.core.domain.journal.StaleEvidence;
import dev.holdfast.core.domain.order.Access;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Instruction.State;
import dev.holdfast.core.domain.order.InstructionFact.InstructionReadied;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.SecondAdmin;
import dev.holdfast.core.domain.order.SigningTerms;
import java.math.BigDecimal;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Decides whether an instruction that has been waiting may now be signed, alone or in a provider's batch. */
public final class ApprovalRules {
    private ApprovalRules() {}

    /** Refuses unless this admin may approve it, or it is approved already. */
    public static void requireApprovable(Instruction instruction, Actor admin) {
        requireSecondAdmin(instruction, admin);
        if (!instruction.isApproved() && instruction.state() != State.AWAITING_APPROVAL)
            throw InstructionRules.wrongState(instruction, "approved");
    }

    /** See {@link PayoutEvidence#othersTerms}. */
    public static Decision<OrderFact> approve(
            Order order, Instruction instruction, Actor admin, SigningTerms terms, List<SigningTerms> othersTerms) {
        requireApprovable(instruction, admin);
        if (instruction.isApproved()) return Decision.nothing();
        StaleEvidence.unless(order.signingTerms().equals(othersTerms));
        return Decision.of(new InstructionReadied(instruction.id(), terms, admin.id()));
    }

    /** {@code attesters} are the admins who chose its recipient. */
    public static void requireOtherThanAttesters(Actor approver, Set<String> attesters) {
        if (attesters.contains(approver.id())) throw Access.conflictOfInterest("You chose this payout's recipient");
    }

    public static void requireHeld(Instruction instruction) {
        if (instruction.state() != State.AWAITING_APPROVAL) {
            throw Refusal.conflict(
                    "not_batchable",
                    "Instruction " + instruction.id()
                            + " is no longer held; create instructions for a batch with hold");
        }
    }

    /** Readies it as part of a batch. Where it needs a second admin, whoever makes the batch approves it. */
    public static Decision<OrderFact> readyInBatch(
            Order order,
            Instruction instruction,
            Actor admin,
            SigningTerms terms,
            Batching evidence,
            BigDecimal thresholdUsd) {
        return Decision.of(new InstructionReadied(
                instruction.id(), terms, batchApprover(order, instruction, admin, evidence, thresholdUsd)));
    }

    /** What was found out about a held instruction. */
    public record Batching(Set<String> attesters, boolean exceedsAllowance) {}

    /** Null if it needs no approval. */
    public static @Nullable String batchApprover(
            Order order, Instruction instruction, Actor admin, Batching evidence, BigDecimal thresholdUsd) {
        requireHeld(instruction);
        if (!evidence.exceedsAllowance() && !PayoutRules.needsSecondAdmin(order, instruction.plan(), thresholdUsd))
            return null;
        requireSecondAdmin(instruction, admin);
        requireOtherThanAttesters(admin, evidence.attesters());
        return admin.id();
    }

    private static void requireSecondAdmin(Instruction instruction, Actor admin) {
        SecondAdmin.require(
                admin,
                List.of(instruction.created().actor().id()),
                "An instruction cannot be approved by the admin who created it");
    }
}
