package dev.holdfast.core.domain.money;

import dev.holdfast.core.domain.Refusal;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.stream.Stream;

/** One token on one network. USDT on BSC and USDT on Ethereum are different assets. */
public record Asset(String network, String token, int decimals) {
    public Money zero() {
        return new Money(this, BigInteger.ZERO);
    }

    public Money units(BigInteger units) {
        return new Money(this, units);
    }

    /** The amount that a caller wrote in whole tokens in {@code field}. It is never rounded. */
    public Money exactly(BigDecimal wholeTokens, String field) {
        if (wholeTokens.stripTrailingZeros().scale() > decimals) {
            throw Refusal.badInput(
                    "amount_too_precise",
                    field,
                    "%s has more decimals than the %d of %s".formatted(field, decimals, this));
        }
        return units(wholeTokens.movePointRight(decimals).toBigIntegerExact());
    }

    /** Adds up those of the amounts that are in this asset. */
    public Money sum(Stream<Money> amounts) {
        return amounts.filter(amount -> amount.asset().equals(this)).reduce(zero(), Money::plus);
    }

    /** Whether its name says that it is meant to be worth a dollar. */
    public boolean isDollarToken() {
        return token.contains("USD") || token.equals("DAI");
    }

    public Money oneToken() {
        return units(BigInteger.TEN.pow(decimals));
    }

    /** Whatever its decimals. */
    public boolean hasTheNameOf(Asset other) {
        return network.equals(other.network) && token.equals(other.token);
    }

    @Override
    public String toString() {
        return token + " on " + network;
    }
}
