package dev.holdfast.core.domain.payout;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.journal.Decision;
import dev.holdfast.core.domain.journal.StaleEvidence;
import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.ledger.Posting;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Instruction.State;
import dev.holdfast.core.domain.order.InstructionFact.InstructionCancelled;
import dev.holdfast.core.domain.order.InstructionFact.InstructionFailed;
import dev.holdfast.core.domain.order.InstructionFact.InstructionReopened;
import dev.holdfast.core.domain.order.InstructionFact.InstructionSettled;
import dev.holdfast.core.domain.order.InstructionFact.InstructionSubmitted;
import dev.holdfast.core.domain.order.InstructionFact.InstructionUnclear;
import dev.holdfast.core.domain.order.InstructionFact.InstructionWithdrawn;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.order.SecondAdmin;
import dev.holdfast.core.domain.order.Settlement;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Decisions about an existing instruction. Transactions that were handed out may have been signed, so from then on only
 * the chain, or two admins, can free the money.
 */
public final class InstructionRules {

    private InstructionRules() {}

    public static Decision<OrderFact> cancel(Instruction instruction, Actor admin, @Nullable String reason) {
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

    /** Frees the money on two admins' word, where the chain may never be able to give proof. */
    public static Decision<OrderFact> override(Instruction instruction, Actor admin, String reason) {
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
        SecondAdmin.require(
                admin,
                instruction.cancellingAdmins(),
                "Another admin must have asked to cancel this instruction first");
        return cancelled(instruction, "Overridden: " + reason);
    }

    /** Two admins vouch that a custodian's payout of unknown outcome was made, where we cannot read the chain. */
    public static Decision<OrderFact> vouchFor(
            Instruction instruction, TxHash txHash, boolean chainIsRead, Actor admin, String reason, Instant now) {
        if (instruction.state() == State.SETTLED && instruction.txHash().equals(Optional.of(txHash)))
            return Decision.nothing();
        if (instruction.state() != State.UNKNOWN || instruction.dispatchedAt().isEmpty())
            throw Refusal.conflict("wrong_state", "Only a provider's payout of unknown outcome can be settled by hand");
        if (chainIsRead) throw Refusal.conflict("wrong_state", "This chain can be read: confirm the hash instead");
        String what = "Settle " + instruction.id() + " as paid by " + txHash;
        Decision<OrderFact> settled = settle(instruction, Settlement.reported(instruction.plan(), txHash, now));
        return SecondAdmin.agree(instruction.payment(), what, admin, reason, now, settled);
    }

    /**
     * An instruction that can still pay is handed out again as it is, since its id or nonce pays once. One that provably
     * cannot is replaced, once, by a new one that passes all checks again.
     */
    public static Decision<OrderFact> retry(
            Order order, Instruction instruction, @Nullable PayoutEvidence replacement, BigDecimal thresholdUsd) {
        return switch (instruction.state()) {
            case READY -> Decision.nothing();
            case SUBMITTED -> {
                // A custodian would pay again.
                if (instruction.dispatchedAt().isPresent()) throw wrongState(instruction, "retried");
                yield Decision.of(new InstructionReopened(instruction.id()));
            }
            case CANCELLED, FAILED -> {
                if (instruction.successor().isPresent()) yield Decision.nothing();
                requireNotOverruled(instruction);
                if (replacement == null) throw new StaleEvidence();
                yield PayoutRules.create(order, instruction.payment(), replacement, thresholdUsd);
            }
            case AWAITING_APPROVAL, CANCELLING, UNKNOWN, SETTLED -> throw wrongState(instruction, "retried");
        };
    }

    /** What a ruling leaves in the escrow is the seller's, whatever was to be refunded from it before. */
    public static void requireNotOverruled(Instruction instruction) {
        Plan plan = instruction.plan();
        if (plan.kind() == Plan.Kind.REFUND
                && plan.source() == Plan.Source.ESCROW
                && instruction.payment().wasResolvedSince(instruction.created()))
            throw Refusal.conflict(
                    "wrong_state",
                    "A ruling has divided the escrow since this refund was made; refund the buyer's share instead");
    }

    /** Part of the commit that opens the dispute. */
    public static Decision<OrderFact> stopForDispute(Instruction instruction) {
        return stop(instruction, "A dispute was opened", reversal(instruction, true));
    }

    /** Part of the commit that makes the payout wrong, such as one that changes its recipient. */
    public static Decision<OrderFact> stop(Instruction instruction, String reason) {
        return stop(instruction, reason, reversal(instruction));
    }

    private static Decision<OrderFact> stop(Instruction instruction, String reason, Posting reversal) {
        if (instruction.state() == State.AWAITING_APPROVAL || instruction.isAwaitingDispatch())
            return Decision.of(new InstructionCancelled(instruction.id(), reason), reversal);
        return instruction.isPayable()
                ? Decision.of(new InstructionWithdrawn(instruction.id(), null, reason))
                : Decision.nothing();
    }

    public static Decision<OrderFact> submit(Instruction instruction, TxHash txHash) {
        boolean news = instruction.isOpen() && !instruction.txHash().equals(Optional.of(txHash));
        return news ? Decision.of(new InstructionSubmitted(instruction.id(), txHash)) : Decision.nothing();
    }

    /** The money has left, so this holds even for an instruction that was being cancelled. */
    public static Decision<OrderFact> settle(Instruction instruction, Settlement settlement) {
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
    public static Decision<OrderFact> runOut(Instruction instruction) {
        return instruction.state() == State.UNKNOWN
                ? Decision.nothing()
                : failed(instruction, "Its deadline passed unpaid");
    }

    /** For callers that have proof that it did not pay and never will. */
    public static Decision<OrderFact> failed(Instruction instruction, String reason) {
        return instruction.isPayable()
                ? Decision.of(new InstructionFailed(instruction.id(), reason), reversal(instruction))
                : cancelled(instruction, reason);
    }

    /** For callers that have proof that it can no longer pay. */
    public static Decision<OrderFact> cancelled(Instruction instruction, String reason) {
        return instruction.isOpen()
                ? Decision.of(new InstructionCancelled(instruction.id(), reason), reversal(instruction))
                : Decision.nothing();
    }

    public static Decision<OrderFact> unclear(Instruction instruction, String reason) {
        boolean news = instruction.isOpen() && instruction.state() != State.UNKNOWN;
        return news ? Decision.of(new InstructionUnclear(instruction.id(), reason)) : Decision.nothing();
    }

    private static Posting reversal(Instruction instruction) {
        return reversal(instruction, instruction.payment().dispute().isPresent());
    }

    private static Posting reversal(Instruction instruction, boolean disputed) {
        Plan plan = instruction.plan();
        Payment payment = instruction.payment();
        Account back =
                disputed && plan.source() == Plan.Source.ESCROW ? Account.DISPUTED : payment.accountOf(plan.source());
        return payment.posting(Posting.Type.REVERSAL, plan.kind().reservedIn(), back, plan.amount());
    }

    /** Whether its transactions are no longer wanted and might still pay. The Teller refuses those of one that is over. */
    public static boolean couldPayUnasked(Instruction instruction) {
        Plan.Method method = instruction.plan().method();
        return !instruction.isPayable()
                && !method.isCustodial()
                && (instruction.isOpen() || method != Plan.Method.TELLER);
    }

    public static Refusal wrongState(Instruction instruction, String verb) {
        return Refusal.conflict(
                "wrong_state",
                "An instruction that is %s cannot be %s"
                        .formatted(instruction.state().name().toLowerCase(Locale.ROOT), verb));
    }
}
