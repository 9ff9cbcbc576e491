package dev.holdfast.core.payout;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.core.Refusal;
import dev.holdfast.core.chain.TxHash;
import dev.holdfast.core.journal.Actor;
import dev.holdfast.core.journal.Decision;
import dev.holdfast.core.ledger.Account;
import dev.holdfast.core.ledger.Posting;
import dev.holdfast.core.money.Money;
import dev.holdfast.core.order.Instruction;
import dev.holdfast.core.order.Instruction.State;
import dev.holdfast.core.order.InstructionFact.InstructionCancelled;
import dev.holdfast.core.order.InstructionFact.InstructionFailed;
import dev.holdfast.core.order.InstructionFact.InstructionSettled;
import dev.holdfast.core.order.InstructionFact.InstructionSubmitted;
import dev.holdfast.core.order.InstructionFact.InstructionUnclear;
import dev.holdfast.core.order.InstructionFact.InstructionWithdrawn;
import dev.holdfast.core.order.OrderFact;
import dev.holdfast.core.order.Payment;
import dev.holdfast.core.order.Plan;
import dev.holdfast.core.order.Settlement;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Decisions about an existing instruction. Transactions that were handed out may have been signed, so from then on only
 * the chain, or two admins, can free the money.
 */
public final class InstructionRules {

    private InstructionRules() {}

    static Decision<OrderFact> cancel(Instruction instruction, Actor admin, @Nullable String reason) {
        if (instruction.isAwaitingDispatch())
            return cancelled(instruction, requireNonNullElse(reason, "Cancelled before it was sent"));
        return switch (instruction.state()) {
            case AWAITING_APPROVAL -> cancelled(instruction, requireNonNullElse(reason, "Cancelled before approval"));
            case READY, SUBMITTED, CANCELLING, UNKNOWN ->
                instruction.cancellingAdmins().contains(admin.id())
                        ? Decision.nothing()
                        : Decision.of(new InstructionWithdrawn(instruction.id(), admin.id(), reason));
            case CANCELLED, FAILED -> Decision.nothing();
            case SETTLED -> throw Refusal.conflict("already_settled", "This instruction has been paid");
        };
    }

    static void requireSecondAdmin(Instruction instruction, Actor admin) {
        if (instruction.created().actor().id().equals(admin.id())) {
            throw Refusal.forbidden(
                    "second_admin_required", "An instruction cannot be approved by the admin who created it");
        }
    }

    /** Frees the money on two admins' word, where the chain may never be able to give proof. */
    static Decision<OrderFact> override(Instruction instruction, Actor admin, String reason) {
        if (instruction.isAbandoned()) return Decision.nothing();
        if (instruction.state() == State.SETTLED)
            throw Refusal.conflict("already_settled", "This instruction has been paid");
        if (instruction.plan().method() == Plan.Method.TELLER && instruction.state() != State.UNKNOWN) {
            throw Refusal.conflict(
                    "override_not_needed", "Cancel it, then send its void transaction or wait for its deadline");
        }
        if (instruction.dispatchedAt().isPresent() && instruction.state() != State.UNKNOWN) {
            throw Refusal.conflict(
                    "payout_pending",
                    "The provider is still working on it; it can be overridden once its outcome is unknown");
        }
        if (instruction.cancellingAdmins().stream().allMatch(admin.id()::equals)) {
            throw Refusal.forbidden(
                    "second_admin_required", "Another admin must have asked to cancel this instruction first");
        }
        return cancelled(instruction, "Overridden: " + reason);
    }

    /** Part of the commit that opens the dispute. */
    public static Decision<OrderFact> stopForDispute(Instruction instruction) {
        return stop(instruction, "A dispute was opened", reversal(instruction, true));
    }

    /** Part of the commit that changes the address. */
    public static Decision<OrderFact> stopForNewAddress(Instruction refund) {
        return stop(refund, "The buyer changed their refund address", reversal(refund));
    }

    /** Part of the commit that puts an imported payment in doubt. */
    public static Decision<OrderFact> stopForDoubt(Instruction instruction) {
        return stop(instruction, "The imported record is in doubt", reversal(instruction));
    }

    private static Decision<OrderFact> stop(Instruction instruction, String reason, Posting reversal) {
        if (instruction.state() == State.AWAITING_APPROVAL || instruction.isAwaitingDispatch())
            return Decision.of(new InstructionCancelled(instruction.id(), reason), reversal);
        return instruction.isPayable()
                ? Decision.of(new InstructionWithdrawn(instruction.id(), null, reason))
                : Decision.nothing();
    }

    static Decision<OrderFact> submit(Instruction instruction, TxHash txHash) {
        boolean news = instruction.isOpen() && !instruction.txHash().equals(Optional.of(txHash));
        return news ? Decision.of(new InstructionSubmitted(instruction.id(), txHash)) : Decision.nothing();
    }

    /** The money has left, so this holds even for an instruction that was being cancelled. */
    static Decision<OrderFact> settle(Instruction instruction, Settlement settlement) {
        if (!instruction.isOpen() || !instruction.reaches(settlement.transfer())) return Decision.nothing();
        Plan plan = instruction.plan();
        Payment payment = instruction.payment();
        Account reserved = plan.kind().reservedIn();
        // What was reserved for a provider and not paid to it is still in the wallet.
        Money providerFee =
                requireNonNullElse(settlement.providerFee(), plan.asset().zero());
        return Decision.of(
                new InstructionSettled(instruction.id(), settlement),
                payment.posting(
                        settlement.transfer().id().isReported() ? Posting.Type.REPORTED_PAYOUT : Posting.Type.PAYOUT,
                        reserved,
                        plan.kind().paidTo(),
                        plan.netAmount()),
                payment.posting(Posting.Type.FEE, reserved, Account.PROVIDER_FEE, providerFee),
                payment.posting(
                        Posting.Type.FEE,
                        reserved,
                        Account.PLATFORM_FEE,
                        plan.amount().minus(plan.netAmount()).minus(providerFee)));
    }

    /** A final block lies past the deadline, and the Teller has not used the id. */
    static Decision<OrderFact> runOut(Instruction instruction) {
        return instruction.state() == State.UNKNOWN
                ? Decision.nothing()
                : failed(instruction, "Its deadline passed unpaid");
    }

    /** For callers that have proof that it did not pay and never will. */
    static Decision<OrderFact> failed(Instruction instruction, String reason) {
        return instruction.isPayable()
                ? Decision.of(new InstructionFailed(instruction.id(), reason), reversal(instruction))
                : cancelled(instruction, reason);
    }

    /** For callers that have proof that it can no longer pay. */
    static Decision<OrderFact> cancelled(Instruction instruction, String reason) {
        return instruction.isOpen()
                ? Decision.of(new InstructionCancelled(instruction.id(), reason), reversal(instruction))
                : Decision.nothing();
    }

    static Decision<OrderFact> unclear(Instruction instruction, String reason) {
        boolean news = instruction.isOpen() && instruction.state() != State.UNKNOWN;
        return news ? Decision.of(new InstructionUnclear(instruction.id(), reason)) : Decision.nothing();
    }

    private static Posting reversal(Instruction instruction) {
        return reversal(instruction, instruction.payment().dispute().isPresent());
    }

    private static Posting reversal(Instruction instruction, boolean disputed) {
        Plan plan = instruction.plan();
        Payment payment = instruction.payment();
        Account back = disputed && plan.source() == Plan.Source.ESCROW
                ? Account.DISPUTED
                : PayoutRules.accountOf(plan.source(), payment);
        return payment.posting(Posting.Type.REVERSAL, plan.kind().reservedIn(), back, plan.amount());
    }
}
