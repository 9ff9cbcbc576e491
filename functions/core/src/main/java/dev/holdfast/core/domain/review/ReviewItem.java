package dev.holdfast.core.domain.review;

import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.ledger.Funds;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.Plan;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Something in an order that waits for a person. It goes away by itself once they have dealt with it. */
public record ReviewItem(
        Kind kind,
        String paymentId,
        @Nullable String instructionId,
        @Nullable Money amount,
        String detail) {
    /** What is waiting. */
    public enum Kind {
        BLOCKED_MONEY,
        SURPLUS,
        DISPUTE,
        PAID_DURING_DISPUTE,
        UNKNOWN_PAYOUT,
        AMBIGUOUS_IMPORT
    }

    public static List<ReviewItem> in(Payment payment) {
        List<ReviewItem> found = new ArrayList<>();
        payment.doubt()
                .ifPresent(doubt -> found.add(new ReviewItem(Kind.AMBIGUOUS_IMPORT, payment.id(), null, null, doubt)));
        for (Funds funds : payment.allFunds()) {
            if (funds.in(Account.BLOCKED).isPositive()) {
                found.add(new ReviewItem(
                        Kind.BLOCKED_MONEY,
                        payment.id(),
                        null,
                        funds.in(Account.BLOCKED),
                        "A safety check objected to the sender"));
            }
            if (funds.in(Account.SURPLUS).isPositive()) {
                found.add(new ReviewItem(
                        Kind.SURPLUS,
                        payment.id(),
                        null,
                        funds.in(Account.SURPLUS),
                        "Owed to the buyer: refund it or accept it"));
            }
        }
        payment.dispute()
                .ifPresent(dispute -> found.add(new ReviewItem(
                        Kind.DISPUTE, payment.id(), null, payment.funds().in(Account.DISPUTED), dispute.reason())));
        for (Instruction instruction : payment.instructions()) {
            if (instruction.state() == Instruction.State.UNKNOWN) {
                found.add(about(instruction, Kind.UNKNOWN_PAYOUT, "What was paid under this instruction is unclear"));
            }
            if (paidDuringDispute(instruction)) {
                found.add(about(
                        instruction, Kind.PAID_DURING_DISPUTE, "The payout was sent before the dispute could stop it"));
            }
        }
        return found;
    }

    private static boolean paidDuringDispute(Instruction instruction) {
        return instruction.state() == Instruction.State.SETTLED
                && instruction.plan().kind() != Plan.Kind.FEE
                && instruction
                        .payment()
                        .dispute()
                        .filter(dispute -> dispute.opened().version()
                                < instruction.lastStep().stamp().version())
                        .isPresent();
    }

    private static ReviewItem about(Instruction instruction, Kind kind, String detail) {
        return new ReviewItem(
                kind,
                instruction.payment().id(),
                instruction.id(),
                instruction.plan().amount(),
                detail);
    }
}
