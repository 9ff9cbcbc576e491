package dev.holdfast.core.usecase.gate;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.journal.StaleEvidence;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.Preconditions;
import dev.holdfast.core.domain.payout.GateRules;
import dev.holdfast.core.port.chain.Chains;
import dev.holdfast.core.usecase.journal.Orders;
import org.jspecify.annotations.Nullable;

/** Two admins overrule {@code not_backed}, for an operator who has put the missing money into the wallet. */
public record Overrulings(Orders orders, Chains chains, PayoutGate gate, GateFindings findings) {
    /** {@code isAgreed} is false while a second admin is awaited. */
    public record Result(Payment payment, boolean isAgreed) {}

    /** The asset is the payment's own unless {@code network} or {@code token} names another. */
    public Result overrule(
            Command command, String paymentId, @Nullable String network, @Nullable String token, String reason) {
        Payment payment = orders.changeAsAdmin(paymentId, command, (order, before, now) -> {
                    Asset asset = Preconditions.assetOf(before, network, token);
                    if (before.rail().isCustodial() && chains.reading(asset).isEmpty())
                        throw Refusal.conflict(
                                "wrong_state", "The gate cannot read " + asset + ", so there is nothing to overrule");
                    long version = order.version();
                    GateRules.Loss loss = gate.lossOf(before, asset);
                    return (latest, current, at) -> {
                        StaleEvidence.unless(latest.version() == version);
                        return GateRules.overrule(current, loss, command.actor(), reason, at);
                    };
                })
                .state()
                .payment(paymentId);
        Asset asset = Preconditions.assetOf(payment, network, token);
        boolean isAgreed = gate.lossOf(payment, asset).isMadeGoodFor(payment);
        if (isAgreed) findings.madeGood(payment, asset);
        return new Result(payment, isAgreed);
    }
}
