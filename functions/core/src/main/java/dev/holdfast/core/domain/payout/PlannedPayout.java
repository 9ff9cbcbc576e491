package dev.holdfast.core.domain.payout;

import dev.holdfast.core.domain.chain.Wallet;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.order.SigningTerms;
import java.util.Optional;
import java.util.stream.Stream;

/** A plan with its payment, whether or not its instruction exists yet. */
public record PlannedPayout(Payment payment, Plan plan) {
    public static PlannedPayout of(Instruction instruction) {
        return new PlannedPayout(instruction.payment(), instruction.plan());
    }

    public String id() {
        return plan.instructionId();
    }

    public Wallet wallet() {
        return plan.walletOf(payment);
    }

    /** Present once it has been handed out. */
    public Optional<SigningTerms> signingTerms() {
        return payment.instructions().stream()
                .filter(instruction -> instruction.id().equals(id()))
                .findFirst()
                .flatMap(Instruction::signingTerms);
    }

    /** What the payment still has in custody once this and its other open payouts are made. */
    Money remainder() {
        Stream<Plan> others = payment.instructions().stream()
                .filter(other -> other.isOpen() && !other.id().equals(id()))
                .map(Instruction::plan);
        Asset asset = plan.asset();
        return payment.funds(asset)
                .inCustody()
                .above(asset.sum(others.map(Plan::cost)).plus(plan.cost()));
    }
}
