package dev.holdfast.simulator.model;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.money.Asset;
import java.math.BigInteger;
import java.util.Map;

/**
 * The settings of one history, as the model understands them. Every price feed stands at one dollar.
 *
 * @param sellers each seller's payout address
 */
public record Rules(
        int feeBps,
        boolean buyerBearsFee,
        int toleranceBps,
        int secondAdminFromUsd,
        Address outlaw,
        Address feeWallet,
        Map<String, Address> sellers) {
    static BigInteger bps(BigInteger amount, int bps) {
        return amount.multiply(BigInteger.valueOf(bps)).divide(BigInteger.valueOf(10_000));
    }

    static boolean atLeast(BigInteger amount, BigInteger floor) {
        return amount.compareTo(floor) >= 0;
    }

    static BigInteger oneToken(Asset asset) {
        return BigInteger.TEN.pow(asset.decimals());
    }
}
