package dev.holdfast.core.domain.order;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.chain.Wallet;
import dev.holdfast.core.domain.journal.Stamp;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An order to pay, waiting for the escrow wallet's signature. Its amount is reserved from its creation until it settles
 * or can provably no longer pay.
 */
public final class Instruction {
    /** The life of an instruction. */
    public enum State {
        AWAITING_APPROVAL,
        READY,
        SUBMITTED,
        SETTLED,
        /** Withdrawn, but its transactions are out and could still pay. */
        CANCELLING,
        CANCELLED,
        /** Its deadline passed unpaid. */
        FAILED,
        /** Something moved that does not match the plan. It stays reserved until people decide. */
        UNKNOWN
    }

    /** One line of the audit trail. */
    public record Step(State state, Stamp stamp, @Nullable String reason) {}

    private final Payment payment;
    private final Plan plan;
    private final List<Step> trail = new ArrayList<>();

    final Set<String> cancellingAdmins = new LinkedHashSet<>();

    @Nullable
    String approvedBy;

    @Nullable
    SigningTerms signingTerms;

    @Nullable
    TxHash txHash;

    @Nullable
    Settlement settlement;

    @Nullable
    Instant dispatchedAt;

    @Nullable
    String taskId;

    @Nullable
    Origin origin;

    Instruction(Payment payment, Plan plan, Stamp created) {
        this.payment = payment;
        this.plan = plan;
        trail.add(new Step(State.AWAITING_APPROVAL, created, plan.reason()));
    }

    public String id() {
        return plan.instructionId();
    }

    public Payment payment() {
        return payment;
    }

    public Plan plan() {
        return plan;
    }

    /** The wallet that is to pay it. */
    public Wallet wallet() {
        return plan.walletOf(payment);
    }

    public Stamp created() {
        return trail.get(0).stamp();
    }

    public Step lastStep() {
        return trail.get(trail.size() - 1);
    }

    public State state() {
        return lastStep().state();
    }

    /** Its state in a payment's words. */
    public PaymentState.Status status() {
        if (origin().map(Origin::doubt).isPresent()) return PaymentState.Status.PROCESSING;
        return switch (state()) {
            case AWAITING_APPROVAL, READY -> PaymentState.Status.PENDING;
            case SUBMITTED, CANCELLING, UNKNOWN -> PaymentState.Status.PROCESSING;
            case SETTLED -> PaymentState.Status.COMPLETED;
            case CANCELLED -> PaymentState.Status.CANCELLED;
            case FAILED -> PaymentState.Status.FAILED;
        };
    }

    /** The escrow wallet, unless a custodian has paid it from a wallet of its own. */
    public Address shownSender() {
        return settlement != null && payment.rail().isCustodial()
                ? settlement.transfer().from()
                : wallet().address();
    }

    /** Its own id, where no provider has given it one. */
    public String providerPaymentId() {
        return taskId().or(() -> Optional.ofNullable(plan.route()).map(Route::requestId))
                .orElse(id());
    }

    public List<Step> trail() {
        return Collections.unmodifiableList(trail);
    }

    /** Whether its amount is still reserved. */
    public boolean isOpen() {
        return state() != State.SETTLED && !isAbandoned();
    }

    /** Whether it ended without paying. */
    public boolean isAbandoned() {
        return state() == State.CANCELLED || state() == State.FAILED;
    }

    /** Whether the escrow wallet should send it. */
    public boolean isPayable() {
        return state() == State.READY || state() == State.SUBMITTED;
    }

    /** Whether a second admin has approved it, and nobody has withdrawn it since. */
    public boolean isApproved() {
        return approvedBy != null && !isAbandoned() && state() != State.CANCELLING;
    }

    /** Whether {@code transfer} is exactly the payout that was planned, made after it was handed out. */
    public boolean isPaidBy(Transfer transfer) {
        return signingTerms != null && transfer.blockNumber() > signingTerms.afterBlock() && looksLike(transfer);
    }

    /** Whether {@code transfer} has the planned token, sender, recipient and amount, whenever it was made. */
    public boolean looksLike(Transfer transfer) {
        // A custodian does not say which wallet it pays from.
        boolean fromCustody = plan.method().isCustodial()
                ? dispatchedAt != null
                : transfer.from().equals(wallet().address());
        return fromCustody && reaches(transfer);
    }

    /** Whether {@code transfer} gives the recipient what was planned, whoever sent it. */
    public boolean reaches(Transfer transfer) {
        return transfer.to().equals(plan.recipient()) && transfer.amount().equals(plan.netAmount());
    }

    /** Whether a custodian is to pay it and has provably not been asked yet. */
    public boolean isAwaitingDispatch() {
        return plan.method().isCustodial() && state() == State.READY && dispatchedAt == null;
    }

    public Optional<Instant> dispatchedAt() {
        return Optional.ofNullable(dispatchedAt);
    }

    public Optional<Origin> origin() {
        return Optional.ofNullable(origin);
    }

    public Optional<String> taskId() {
        return Optional.ofNullable(taskId);
    }

    public boolean isSettledBy(Transfer transfer) {
        return settlement != null && settlement.transfer().id().equals(transfer.id());
    }

    /** A settlement is final, so this cannot become untrue. One that names no log proves nothing here. */
    public boolean isSettledByAnotherThan(Transfer transfer) {
        return settlement != null && !settlement.transfer().id().isWholeTransaction() && !isSettledBy(transfer);
    }

    /** The instruction that retries this one. */
    public Optional<Instruction> successor() {
        return payment.instructions.stream()
                .filter(later -> id().equals(later.plan.retryOf()))
                .findFirst();
    }

    public Set<String> cancellingAdmins() {
        return Collections.unmodifiableSet(cancellingAdmins);
    }

    public Optional<String> approvedBy() {
        return Optional.ofNullable(approvedBy);
    }

    public Optional<SigningTerms> signingTerms() {
        return Optional.ofNullable(signingTerms);
    }

    public Optional<TxHash> txHash() {
        return Optional.ofNullable(txHash);
    }

    public Optional<Settlement> settlement() {
        return Optional.ofNullable(settlement);
    }

    void moveTo(State state, Stamp stamp, @Nullable String reason) {
        if (!isOpen())
            throw new IllegalStateException(
                    "Instruction %s is %s and cannot become %s".formatted(id(), state(), state));
        trail.add(new Step(state, stamp, reason));
    }
}
