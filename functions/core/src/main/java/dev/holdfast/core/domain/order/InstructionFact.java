package dev.holdfast.core.domain.order;

import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.journal.Stamp;
import dev.holdfast.core.domain.order.Instruction.State;
import org.jspecify.annotations.Nullable;

/** Something that happened to one instruction. */
public sealed interface InstructionFact extends OrderFact {
    String instructionId();

    void applyTo(Instruction instruction, Stamp stamp);

    @Override
    default void applyTo(Order order, Stamp stamp) {
        Instruction instruction = order.instruction(instructionId());
        applyTo(instruction, stamp);
        instruction.payment().updated = stamp;
    }

    record InstructionCreated(Plan plan) implements InstructionFact {
        @Override
        public String instructionId() {
            return plan.instructionId();
        }

        @Override
        public void applyTo(Order order, Stamp stamp) {
            Payment payment = order.payment(plan.paymentId());
            payment.instructions.add(new Instruction(payment, plan, stamp));
            payment.updated = stamp;
        }

        @Override
        public void applyTo(Instruction instruction, Stamp stamp) {
            throw new IllegalStateException("Instruction " + instruction.id() + " already exists");
        }
    }

    /**
     * It may be signed: it needed no approval, or has one from {@code approvedBy}.
     *
     * @param handout the stored name of its signing terms
     */
    record InstructionReadied(
            String instructionId,
            SigningTerms handout,
            @Nullable String approvedBy) implements InstructionFact {
        @Override
        public void applyTo(Instruction instruction, Stamp stamp) {
            instruction.moveTo(State.READY, stamp, null);
            instruction.signingTerms = handout;
            instruction.approvedBy = approvedBy;
        }
    }

    record InstructionSubmitted(String instructionId, TxHash txHash) implements InstructionFact {
        @Override
        public void applyTo(Instruction instruction, Stamp stamp) {
            instruction.moveTo(instruction.isPayable() ? State.SUBMITTED : instruction.state(), stamp, null);
            instruction.txHash = txHash;
        }
    }

    /** A custodian is about to be asked to pay. Whoever recorded this asks, once. */
    record InstructionDispatched(String instructionId) implements InstructionFact {
        @Override
        public void applyTo(Instruction instruction, Stamp stamp) {
            if (!instruction.isAwaitingDispatch())
                throw new IllegalStateException("Instruction " + instructionId + " is sent twice");
            instruction.moveTo(State.SUBMITTED, stamp, null);
            instruction.dispatchedAt = stamp.at();
        }
    }

    /** The custodian queued it. Its callback can have settled it before this is recorded. */
    record InstructionAccepted(String instructionId, String taskId) implements InstructionFact {
        @Override
        public void applyTo(Instruction instruction, Stamp stamp) {
            instruction.taskId = taskId;
        }
    }

    /** The submitted transaction is given up on; the same transactions are to be sent again. */
    record InstructionReopened(String instructionId) implements InstructionFact {
        @Override
        public void applyTo(Instruction instruction, Stamp stamp) {
            instruction.moveTo(State.READY, stamp, null);
            instruction.txHash = null;
        }
    }

    record InstructionSettled(String instructionId, Settlement settlement) implements InstructionFact {
        @Override
        public void applyTo(Instruction instruction, Stamp stamp) {
            instruction.moveTo(State.SETTLED, stamp, null);
            instruction.settlement = settlement;
            instruction.txHash = settlement.transfer().id().txHash();
        }
    }

    /**
     * Its transactions should no longer be sent.
     *
     * @param admin who asked, or null if a dispute did
     */
    record InstructionWithdrawn(
            String instructionId,
            @Nullable String admin,
            @Nullable String reason) implements InstructionFact {
        @Override
        public void applyTo(Instruction instruction, Stamp stamp) {
            instruction.moveTo(instruction.state() == State.UNKNOWN ? State.UNKNOWN : State.CANCELLING, stamp, reason);
            if (admin != null) instruction.cancellingAdmins.add(admin);
        }
    }

    record InstructionCancelled(String instructionId, String reason) implements InstructionFact {
        @Override
        public void applyTo(Instruction instruction, Stamp stamp) {
            instruction.moveTo(State.CANCELLED, stamp, reason);
        }
    }

    record InstructionFailed(String instructionId, String reason) implements InstructionFact {
        @Override
        public void applyTo(Instruction instruction, Stamp stamp) {
            instruction.moveTo(State.FAILED, stamp, reason);
        }
    }

    record InstructionUnclear(String instructionId, String reason) implements InstructionFact {
        @Override
        public void applyTo(Instruction instruction, Stamp stamp) {
            instruction.moveTo(State.UNKNOWN, stamp, reason);
        }
    }
}
