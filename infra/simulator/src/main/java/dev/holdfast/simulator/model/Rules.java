package dev.holdfast.simulator.model;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;

/**
 * The settings of one history, as the model understands them. Every price feed stands at one dollar.
 *
 * @param wallets the first escrow wallet, and the one that may take its place
 * @param contractWallets the one network on which each exists
 * @param unreadNetwork where the custodian's word is the only evidence
 */
public record Rules(
        int feeBps,
        boolean buyerBearsFee,
        int toleranceBps,
        int secondAdminFromUsd,
        Address outlaw,
        Address feeWallet,
        List<Address> wallets,
        Map<Address, String> contractWallets,
        String unreadNetwork) {
    private static final int CUSTODIANS_DECIMALS = 8;

    boolean needsSecondAdmin(BigDecimal usd) {
        return usd.compareTo(BigDecimal.valueOf(secondAdminFromUsd)) >= 0;
    }

    static BigInteger bps(BigInteger amount, int bps) {
        return amount.multiply(BigInteger.valueOf(bps)).divide(BigInteger.valueOf(10_000));
    }

    static boolean atLeast(BigInteger amount, BigInteger floor) {
        return amount.compareTo(floor) >= 0;
    }

    static BigInteger oneToken(Asset asset) {
        return BigInteger.TEN.pow(asset.decimals());
    }

    static BigDecimal wholeTokens(Money money) {
        return new BigDecimal(money.units(), money.asset().decimals());
    }

    /** As much of the amount as the custodian can send. */
    static BigInteger sendable(BigInteger amount, Asset asset) {
        return amount.subtract(amount.mod(BigInteger.TEN.pow(Math.max(0, asset.decimals() - CUSTODIANS_DECIMALS))));
    }
}
