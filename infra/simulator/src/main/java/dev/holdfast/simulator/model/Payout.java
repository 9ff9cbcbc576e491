package dev.holdfast.simulator.model;

import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.order.SigningTerms;
import java.math.BigInteger;
import java.util.HashSet;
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
    Stage stage = Stage.WAITING;

    @Nullable
    SigningTerms signingTerms;

    Payout(Escrow escrow, Plan plan, String creator) {
        this.escrow = escrow;
        this.plan = plan;
        this.creator = creator;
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

    BigInteger net() {
        return gross().subtract(plan.fee().units());
    }

    Purse purse() {
        return escrow.purse(plan.amount().asset());
    }

    boolean fits(Transfer transfer) {
        return transfer.from().equals(escrow.terms().rail().escrowWallet())
                && transfer.to().equals(plan.recipient())
                && transfer.amount().asset().equals(plan.amount().asset())
                && transfer.amount().units().equals(net());
    }

    Pot source() {
        return switch (plan.source()) {
            case ESCROW -> escrow.home();
            case SURPLUS -> Pot.SURPLUS;
            case FEES -> Pot.PLATFORM_FEE;
        };
    }

    Pot reserve() {
        return switch (plan.kind()) {
            case RELEASE -> Pot.RELEASING;
            case REFUND -> Pot.REFUNDING;
            case FEE -> Pot.FEE_WITHDRAWING;
        };
    }

    Pot destination() {
        return switch (plan.kind()) {
            case RELEASE -> Pot.RELEASED;
            case REFUND -> Pot.REFUNDED;
            case FEE -> Pot.FEE_WITHDRAWN;
        };
    }
}
