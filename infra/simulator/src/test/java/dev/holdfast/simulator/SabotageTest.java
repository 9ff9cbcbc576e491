package dev.holdfast.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.core.domain.journal.Decision;
import org.junit.jupiter.api.Test;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** A simulator that cannot fail proves nothing. Each test takes a safeguard away, and the model must notice. */
class SabotageTest {
    private static final String CORE = "dev.holdfast.core.domain.";
    private static final String MEMORY = "dev.holdfast.core.memory.";

    @Test
    void withoutTheVersionConditionARacingCommitIsCaught() throws Exception {
        var mutant = new Mutant().replace(MEMORY + "MemoryJournal", "isTaken", code -> {
            code.visitInsn(Opcodes.ICONST_0);
            code.visitInsn(Opcodes.IRETURN);
        });
        assertThat(mutant.firstFailure())
                .containsPattern("COUNTED_TWICE|OVERDRAWN|BOOKS_DIFFER|AGAINST_THE_RULES|REPEATED");
    }

    @Test
    void withoutTheDisputeCheckTheCoresOwnInvariantsStopThePayout() throws Exception {
        var mutant = new Mutant().empty(CORE + "order.Preconditions", "requireNoDispute");
        assertThat(mutant.firstFailureOf("a payout is payable during a dispute"))
                .contains("EXCEPTION");
    }

    @Test
    void withoutTheDisputeCheckAndTheInvariantsTheModelCatchesThePayout() throws Exception {
        var mutant = new Mutant()
                .empty(CORE + "order.Preconditions", "requireNoDispute")
                .empty(CORE + "order.Invariants", "check");
        assertThat(mutant.firstFailureOf("HANDED_OUT_IN_DISPUTE")).contains("is live while");
    }

    @Test
    void aDisputeThatLeavesOpenPayoutsAloneIsCaught() throws Exception {
        var mutant = new Mutant()
                .empty(CORE + "order.Invariants", "check")
                .replace(CORE + "payout.InstructionRules", "stopForDispute", code -> {
                    String decision = Type.getInternalName(Decision.class);
                    code.visitMethodInsn(Opcodes.INVOKESTATIC, decision, "nothing", "()L" + decision + ";", false);
                    code.visitInsn(Opcodes.ARETURN);
                });
        assertThat(mutant.firstFailure()).contains("HANDED_OUT_IN_DISPUTE");
    }

    @Test
    void withoutTheTransferClaimOneTransferIsCountedTwice() throws Exception {
        var mutant = new Mutant().replace(MEMORY + "MemoryClaims", "claim", code -> {
            code.visitVarInsn(Opcodes.ALOAD, 2);
            code.visitInsn(Opcodes.ARETURN);
        });
        assertThat(mutant.firstFailureOf("COUNTED_TWICE")).contains("and again for");
    }

    @Test
    void aBlockThatIsTakenForFinalTooEarlyIsCaught() throws Exception {
        var mutant = new Mutant().replace(CORE + "chain.Tip", "isFinal", code -> {
            code.visitInsn(Opcodes.ICONST_1);
            code.visitInsn(Opcodes.IRETURN);
        });
        assertThat(mutant.firstFailure()).containsPattern("UNPROVEN|PAID_TWICE");
    }
}
