package dev.holdfast.core.domain.payout;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.journal.Decision;
import dev.holdfast.core.domain.journal.StaleEvidence;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Instruction.State;
import dev.holdfast.core.domain.order.InstructionFact.InstructionReadied;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.SecondAdmin;
import dev.holdfast.core.domain.order.SigningTerms;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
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

    /** Approval can come days later, when the seller has moved on from an address, perhaps because it was stolen. */
    public static void requireCurrentRecipient(Instruction release, Optional<Address> destination) {
        if (!destination.equals(Optional.of(release.plan().recipient()))) {
            throw Refusal.conflict(
                    "destination_unverified",
                    "The seller's payout address has changed; cancel instruction " + release.id() + " and retry it");
        }
    }

    /** Who approves it by putting it in a batch; null if it needs no approval. */
    public static @Nullable String batchApprover(
            Order order, Instruction instruction, Actor admin, BigDecimal thresholdUsd) {
        if (instruction.state() != State.AWAITING_APPROVAL) {
            throw Refusal.conflict(
                    "not_batchable",
                    "Instruction " + instruction.id()
                            + " is no longer held; create instructions for a batch with hold");
        }
        if (!PayoutRules.needsSecondAdmin(order, instruction.plan(), thresholdUsd)) return null;
        requireSecondAdmin(instruction, admin);
        return admin.id();
    }

    private static void requireSecondAdmin(Instruction instruction, Actor admin) {
        SecondAdmin.require(
                admin,
                List.of(instruction.created().actor().id()),
                "An instruction cannot be approved by the admin who created it");
    }
}
