package dev.holdfast.core.domain.order;

import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.ledger.Funds;
import dev.holdfast.core.domain.money.Money;
import java.util.Optional;

/** A payment's status as the marketplace sees it. It is derived from the money, never stored. */
public record PaymentState(Status status, EscrowState escrowState) {
    /** How far the payment has come. */
    public enum Status {
        PENDING,
        /** Seen, not final. */
        PROCESSING,
        /** Final, but held back by a safety check. */
        CONFIRMED,
        /** The escrow is funded. */
        COMPLETED,
        FAILED,
        CANCELLED,
        RELEASED,
        REFUNDED
    }

    /** Where the money is. */
    public enum EscrowState {
        UNFUNDED,
        PARTIAL,
        FUNDED,
        RELEASABLE,
        RELEASING,
        RELEASED,
        DISPUTED,
        PARTIALLY_REFUNDED,
        REFUNDED,
        FAILED,
        CANCELLED
    }

    private static final PaymentState ALL_REFUNDED = new PaymentState(Status.REFUNDED, EscrowState.REFUNDED);

    static PaymentState of(Payment payment) {
        return payment.isFunded() ? ofFunded(payment) : ofUnfunded(payment);
    }

    /** Whether the payment would be funded but for a safety check. */
    public static boolean isHeldBack(Payment payment) {
        Funds funds = payment.funds();
        return !payment.isFunded()
                && funds.in(Account.BLOCKED).isPositive()
                && funds.in(Account.HELD, Account.SURPLUS, Account.BLOCKED)
                        .covers(payment.terms().required());
    }

    private static PaymentState ofUnfunded(Payment payment) {
        Funds funds = payment.funds();
        EscrowState waiting = funds.in(Account.HELD).isPositive() ? EscrowState.PARTIAL : EscrowState.UNFUNDED;
        if (payment.doubt().isPresent()) return new PaymentState(Status.PROCESSING, waiting);
        if (funds.in(Account.RELEASED).isPositive()) return new PaymentState(Status.RELEASED, EscrowState.RELEASED);
        if (isHeldBack(payment)) return new PaymentState(Status.CONFIRMED, waiting);
        Optional<Closure> closure = payment.closure();
        if (closure.isEmpty())
            return new PaymentState(payment.sighting().isPresent() ? Status.PROCESSING : Status.PENDING, waiting);
        if (funds.in(Account.REFUNDED).isPositive() && funds.inCustody().isZero()) return ALL_REFUNDED;
        return new PaymentState(closure.get().isLapse() ? Status.FAILED : Status.CANCELLED, EscrowState.CANCELLED);
    }

    private static PaymentState ofFunded(Payment payment) {
        Funds funds = payment.funds();
        if (payment.dispute().isPresent()) return completed(EscrowState.DISPUTED);
        if (funds.in(Account.RELEASING).isPositive()) return completed(EscrowState.RELEASING);

        // A buyer's share of a dispute leaves through surplus, yet counts as a refund of the escrow.
        Money awardRefunded = payment.awardedToBuyer().min(refundedFrom(Plan.Source.SURPLUS, payment));
        boolean awardIsOwed = payment.awardedToBuyer().exceeds(awardRefunded)
                && funds.in(Account.SURPLUS, Account.REFUNDING).isPositive();
        if (funds.in(Account.HELD, Account.RELEASABLE).isZero() && !payment.isPayingOutEscrow()) {
            if (funds.in(Account.RELEASED).isPositive()) return new PaymentState(Status.RELEASED, EscrowState.RELEASED);
            if (!awardIsOwed && funds.in(Account.REFUNDED).isPositive()) return ALL_REFUNDED;
            if (awardIsOwed && awardRefunded.isZero()) return completed(EscrowState.CANCELLED);
        }
        if (awardRefunded.plus(refundedFrom(Plan.Source.ESCROW, payment)).isPositive())
            return completed(EscrowState.PARTIALLY_REFUNDED);
        return completed(funds.in(Account.RELEASABLE).isPositive() ? EscrowState.RELEASABLE : EscrowState.FUNDED);
    }

    private static PaymentState completed(EscrowState escrowState) {
        return new PaymentState(Status.COMPLETED, escrowState);
    }

    private static Money refundedFrom(Plan.Source source, Payment payment) {
        return payment.asset()
                .sum(payment.instructions().stream()
                        .filter(instruction -> instruction.state() == Instruction.State.SETTLED)
                        .map(Instruction::plan)
                        .filter(plan -> plan.kind() == Plan.Kind.REFUND && plan.source() == source)
                        .map(Plan::amount));
    }
}
