package dev.holdfast.core.domain.policy;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.order.FeeTerms;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The operator's settings, grouped by who reads them. */
public record Policy(PayIn payIn, Pricing pricing, Payouts payouts, Screening screening) {
    /**
     * Terms for new payments.
     *
     * @param watchPeriod how long past its deadline a deposit address stays watched
     * @param assumeDeliveryAfter counted from shipment; null if delivery is never assumed
     */
    public record PayIn(
            Duration intentLife,
            FeeTerms fee,
            int toleranceBps,
            Duration watchPeriod,
            Duration maxPollerLag,
            @Nullable Duration assumeDeliveryAfter,
            boolean allowsUnregisteredOrders) {}

    /** {@code fixedRates} are dollars per unit, and win over feeds. */
    public record Pricing(int maxDepegBps, Map<String, BigDecimal> fixedRates) {}

    /** {@code secondApprovalUsd} applies to the sum of an order's payouts. */
    public record Payouts(
            BigDecimal secondApprovalUsd,
            Duration deadline,
            @Nullable Address feeWallet) {}

    /** Who may not send or receive money. */
    public record Screening(Set<Address> denyList, boolean outageBlocks) {}
}
