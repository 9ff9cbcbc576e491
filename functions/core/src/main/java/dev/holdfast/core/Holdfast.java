package dev.holdfast.core;

import dev.holdfast.core.audit.Auditor;
import dev.holdfast.core.escrow.Escrows;
import dev.holdfast.core.order.Orders;
import dev.holdfast.core.payin.Hints;
import dev.holdfast.core.payin.Intents;
import dev.holdfast.core.payout.Payouts;
import dev.holdfast.core.payout.ProviderBatches;
import dev.holdfast.core.payout.ProviderPayouts;
import dev.holdfast.core.payout.Settlements;
import dev.holdfast.core.poller.Poller;
import dev.holdfast.core.reconcile.Reconciler;
import dev.holdfast.core.reconcile.Webhooks;
import dev.holdfast.core.seller.Destinations;

/** Every use case, wired to one set of ports. */
public record Holdfast(
        Ports ports,
        Policy policy,
        Orders orders,
        Intents intents,
        Hints hints,
        Escrows escrows,
        Destinations destinations,
        Payouts payouts,
        Settlements settlements,
        ProviderBatches providerBatches,
        ProviderPayouts providerPayouts,
        Poller poller,
        Webhooks webhooks,
        Reconciler reconciler,
        Auditor auditor) {
    public static Holdfast on(Ports ports, Policy policy) {
        return new Holdfast(
                ports,
                policy,
                new Orders(ports),
                new Intents(ports, policy),
                new Hints(ports, policy),
                new Escrows(ports, policy),
                new Destinations(ports),
                new Payouts(ports, policy),
                new Settlements(ports),
                new ProviderBatches(ports, policy),
                new ProviderPayouts(ports),
                new Poller(ports, policy),
                new Webhooks(ports, policy),
                new Reconciler(ports, policy),
                new Auditor(ports, policy));
    }
}
