package dev.holdfast.simulator.model;

import java.math.BigInteger;
import java.util.EnumMap;
import java.util.Map;

/** One payment's money in one asset, in base units. */
public final class Purse {
    private final Map<Pot, BigInteger> pots = new EnumMap<>(Pot.class);
    BigInteger received = BigInteger.ZERO;
    BigInteger dust = BigInteger.ZERO;

    Purse() {}

    public BigInteger in(Pot pot) {
        return pots.getOrDefault(pot, BigInteger.ZERO);
    }

    public boolean has(Pot pot) {
        return in(pot).signum() > 0;
    }

    void receive(Pot pot, BigInteger amount) {
        received = received.add(amount);
        pots.merge(pot, amount, BigInteger::add);
    }

    void move(Pot from, Pot to, BigInteger amount) {
        Violation.unless(
                Rules.atLeast(in(from), amount),
                Violation.Kind.OVERDRAWN,
                "%s has %s and gave %s",
                from,
                in(from),
                amount);
        pots.put(from, in(from).subtract(amount));
        pots.merge(to, amount, BigInteger::add);
    }

    void moveAll(Pot from, Pot to) {
        move(from, to, in(from));
    }
}
