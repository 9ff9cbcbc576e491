package dev.holdfast.core.usecase.gate;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.journal.StaleEvidence;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.Preconditions;
import dev.holdfast.core.domain.payout.GateRules;
import dev.holdfast.core.usecase.journal.Orders;
import org.jspecify.annotations.Nullable;

/** Two admins overrule {@code not_backed}, for an operator who has put the missing money into the wallet. */
public record Overrulings(Orders orders, PayoutGate gate, GateFindings findings) {
    /** {@code isAgreed} is false while a second admin is awaited. */
    public record Result(Payment payment, boolean isAgreed) {}

    /** The asset is the payment's own unless {@code network} or {@code token} names another. */
    public Result overrule(
            Command command, String paymentId, @Nullable String network, @Nullable String token, String reason) {
        Payment payment = orders.changeAsAdmin(paymentId, command, (order, before, now) -> {
                    if (before.rail().isCustodial())
                        throw Refusal.conflict("wrong_custody", "This payment's money is not in the escrow wallet");
                    long version = order.version();
                    Money missing = gate.missing(before, Preconditions.assetOf(before, network, token));
                    return (latest, current, at) -> {
                        StaleEvidence.unless(latest.version() == version);
                        return GateRules.overrule(current, missing, command.actor(), reason, at);
                    };
                })
                .state()
                .payment(paymentId);
        Asset asset = Preconditions.assetOf(payment, network, token);
        boolean isAgreed = payment.madeGood(asset).covers(gate.missing(payment, asset));
        if (isAgreed) findings.madeGood(payment, asset);
        return new Result(payment, isAgreed);
    }
}
