package dev.holdfast.simulator.scenario;

import dev.holdfast.core.Policy;
import dev.holdfast.core.chain.Address;
import dev.holdfast.core.order.FeeTerms;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Map;
import java.util.Set;

/** The operator's settings, starting out as the sandbox's. */
final class Settings {
    FeeTerms fee = new FeeTerms(250, FeeTerms.Bearer.SELLER);
    int toleranceBps;
    Duration assumeDeliveryAfter;
    Map<String, BigDecimal> fixedRates = Map.of();
    Address feeWallet = Market.FEE_WALLET;
    Set<Address> denyList = Set.of();
    boolean oracleOutageBlocks;

    Policy policy() {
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
