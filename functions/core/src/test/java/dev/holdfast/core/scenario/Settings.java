package dev.holdfast.core.scenario;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.order.FeeTerms;
import dev.holdfast.core.domain.policy.Policy;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Map;
import java.util.Set;

/** The operator's settings, starting out as the sandbox's. */
public final class Settings {
    public FeeTerms fee = new FeeTerms(250, FeeTerms.Bearer.SELLER);
    public int toleranceBps;
    public Duration assumeDeliveryAfter;
    public Map<String, BigDecimal> fixedRates = Map.of();
    public Address feeWallet = Market.FEE_WALLET;
    public Set<Address> denyList = Set.of();
    public boolean oracleOutageBlocks;

    public Policy policy() {
        return new Policy(
                new Policy.PayIn(
                        Duration.ofHours(1),
                        fee,
                        toleranceBps,
                        Duration.ofDays(30),
                        Duration.ofMinutes(10),
                        assumeDeliveryAfter,
                        false),
                new Policy.Pricing(200, fixedRates),
                new Policy.Payouts(new BigDecimal("1000"), Duration.ofHours(24), feeWallet),
                new Policy.Screening(denyList, oracleOutageBlocks));
    }
}
