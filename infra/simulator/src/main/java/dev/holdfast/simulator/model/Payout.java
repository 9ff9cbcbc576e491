package dev.holdfast.simulator.model;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.Wallet;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.order.SigningTerms;
import java.math.BigInteger;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The model of one instruction. */
public final class Payout {
    /** How far it has come. */
    public enum Stage {
        WAITING,
        PAYABLE,
        WITHDRAWN,
        UNCLEAR,
        PAID,
        FREED
    }

    final Escrow escrow;
    final Plan plan;
    final String creator;
    final Set<String> cancellers = new HashSet<>();

    /** How many rulings its escrow had seen when it was made. */
    final int rulings;

    Stage stage = Stage.WAITING;
    boolean isDispatched;

    /** Whether the custodian has really sent it. */
    boolean isSent;

    @Nullable
    SigningTerms signingTerms;

    Payout(Escrow escrow, Plan plan, String creator) {
        this.escrow = escrow;
        this.plan = plan;
        this.creator = creator;
        this.rulings = escrow.rulings;
    }

    public String id() {
        return plan.instructionId();
    }

    public Plan plan() {
        return plan;
    }

    public String creator() {
        return creator;
    }

    public Stage stage() {
        return stage;
    }

    public boolean isOpen() {
        return stage != Stage.PAID && stage != Stage.FREED;
    }

    public boolean isPlain() {
        return plan.method() == Plan.Method.ADMIN_WALLET;
    }

    public boolean isCustodial() {
        return plan.method() == Plan.Method.SHKEEPER;
    }

    public Escrow escrow() {
        return escrow;
    }

    public Asset asset() {
        return plan.amount().asset();
    }

    /** The escrow wallet that is to pay it. */
    public Address wallet() {
        Wallet payer = plan.payer();
        return payer == null ? escrow.wallet() : payer.address();
    }

    /** Whether it refunds escrow money that a ruling has divided since. */
    public boolean isOverruled() {
        return plan.kind() == Plan.Kind.REFUND && plan.source() == Plan.Source.ESCROW && rulings < escrow.rulings;
    }

    /** Whether it is paid in place of a lost wallet. */
    public boolean isTakenOver() {
        return !wallet().equals(escrow.wallet());
    }

    boolean goesToRefundAddress() {
        return escrow.refundAddresses.on(asset().network()).equals(Optional.of(plan.recipient()));
    }

    /** The last wallet nonce that it names, or -1. */
    public long nonce() {
        SigningTerms.Nonces nonces = signingTerms == null ? null : signingTerms.nonces();
        return nonces == null ? -1 : nonces.transfer();
    }

    boolean isFee() {
        return plan.kind() == Plan.Kind.FEE;
    }

    BigInteger gross() {
        return plan.amount().units();
    }

    public BigInteger net() {
        return gross().subtract(plan.fee().units());
    }

    Balances balances() {
        return escrow.balances(plan.amount().asset());
    }

    boolean fits(Transfer transfer) {
        return (isCustodial() ? isSent : transfer.from().equals(wallet()))
                && transfer.to().equals(plan.recipient())
                && transfer.amount().asset().equals(plan.amount().asset())
                && transfer.amount().units().equals(net());
    }

    ModelAccount source() {
        return switch (plan.source()) {
            case ESCROW -> escrow.home();
            case SURPLUS -> ModelAccount.SURPLUS;
            case FEES -> ModelAccount.PLATFORM_FEE;
        };
    }

    ModelAccount reserve() {
        return switch (plan.kind()) {
            case RELEASE -> ModelAccount.RELEASING;
            case REFUND -> ModelAccount.REFUNDING;
            case FEE -> ModelAccount.FEE_WITHDRAWING;
        };
    }

    ModelAccount destination() {
        return switch (plan.kind()) {
            case RELEASE -> ModelAccount.RELEASED;
            case REFUND -> ModelAccount.REFUNDED;
            case FEE -> ModelAccount.FEE_WITHDRAWN;
        };
    }
}
