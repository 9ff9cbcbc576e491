package dev.holdfast.core.domain.money;

import java.math.BigDecimal;
import java.math.BigInteger;

/** An amount in an asset's base units. It is never negative, and mixing assets fails loudly. */
public record Money(Asset asset, BigInteger units) {
    /** Exchanges and some wallets cannot send finer amounts, whatever the token allows. */
    public static final int PAYABLE_DECIMALS = 6;

    private static final BigInteger BPS_IN_WHOLE = BigInteger.valueOf(10_000);

    public Money {
        if (units.signum() < 0) throw new IllegalStateException("A negative amount of " + asset + ": " + units);
    }

    public Money plus(Money other) {
        return new Money(asset, units.add(unitsOf(other)));
    }

    public Money minus(Money other) {
        return new Money(asset, units.subtract(unitsOf(other)));
    }

    /** How far this lies above {@code other}, or zero. */
    public Money above(Money other) {
        return minus(min(other));
    }

    public Money min(Money other) {
        return exceeds(other) ? other : this;
    }

    public Money bpsRoundedDown(int bps) {
        return new Money(asset, units.multiply(BigInteger.valueOf(bps)).divide(BPS_IN_WHOLE));
    }

    /** This amount times {@code part / whole}. */
    public Money shareRoundedDown(Money part, Money whole) {
        return new Money(asset, units.multiply(unitsOf(part)).divide(unitsOf(whole)));
    }

    public Money roundedDownTo(int decimals) {
        BigInteger step = BigInteger.TEN.pow(Math.max(0, asset.decimals() - decimals));
        return new Money(asset, units.subtract(units.mod(step)));
    }

    public boolean exceeds(Money other) {
        return units.compareTo(unitsOf(other)) > 0;
    }

    public boolean covers(Money other) {
        return !other.exceeds(this);
    }

    public boolean isZero() {
        return units.signum() == 0;
    }

    public boolean isPositive() {
        return units.signum() > 0;
    }

    public BigDecimal wholeTokens() {
        return Decimals.trimmed(new BigDecimal(units, asset.decimals()));
    }

    /** Whole tokens with no exponent and no trailing zeros, such as {@code 97.5}. */
    public String plain() {
        return wholeTokens().toPlainString();
    }

    @Override
    public String toString() {
        return plain() + " " + asset;
    }

    private BigInteger unitsOf(Money other) {
        if (!asset.equals(other.asset)) throw new IllegalStateException("Cannot mix " + asset + " and " + other.asset);
        return other.units;
    }
}
