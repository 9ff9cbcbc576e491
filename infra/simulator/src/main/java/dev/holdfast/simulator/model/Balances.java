package dev.holdfast.simulator.model;

import dev.holdfast.core.domain.chain.Address;
import java.math.BigInteger;
import java.time.Instant;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;

/** One payment's money in one asset, in base units. */
public final class Balances {
    private record MadeGood(BigInteger amount, BigInteger receivedThen) {
        static final MadeGood NONE = new MadeGood(BigInteger.ZERO, BigInteger.ZERO);
    }

    private final Map<ModelAccount, BigInteger> accounts = new EnumMap<>(ModelAccount.class);
    BigInteger received = BigInteger.ZERO;
    BigInteger dust = BigInteger.ZERO;
    BigInteger fromOurselves = BigInteger.ZERO;
    Instant firstFromOurselvesAt = Instant.MAX;

    /** By wallet, what two admins say that the operator has put into it. */
    private final Map<Address, MadeGood> madeGood = new HashMap<>();

    /** By the time of booking. */
    final Map<Instant, BigInteger> receipts = new HashMap<>();

    Balances() {}

    public BigInteger in(ModelAccount account) {
        return accounts.getOrDefault(account, BigInteger.ZERO);
    }

    public boolean has(ModelAccount account) {
        return in(account).signum() > 0;
    }

    public boolean hasMoneyFromOurselves() {
        return fromOurselves.signum() > 0;
    }

    BigInteger madeGoodIn(Address wallet) {
        return madeGood.getOrDefault(wallet, MadeGood.NONE).amount();
    }

    void makeGood(Address wallet, BigInteger amount) {
        madeGood.put(wallet, new MadeGood(amount, received));
    }

    /** How much of what is stuck nobody has made good. The admins' word never covers money that came after it. */
    BigInteger notMadeGood(Address wallet, BigInteger stuck) {
        MadeGood word = madeGood.getOrDefault(wallet, MadeGood.NONE);
        return stuck.subtract(word.amount()).max(stuck.min(received.subtract(word.receivedThen())));
    }

    /** All that has not left custody. */
    public BigInteger owed() {
        return received.subtract(in(ModelAccount.RELEASED))
                .subtract(in(ModelAccount.REFUNDED))
                .subtract(in(ModelAccount.FEE_WITHDRAWN));
    }

    void receive(ModelAccount account, BigInteger amount) {
        received = received.add(amount);
        accounts.merge(account, amount, BigInteger::add);
    }

    void move(ModelAccount from, ModelAccount to, BigInteger amount) {
        Violation.unless(
                Rules.atLeast(in(from), amount),
                Violation.Kind.OVERDRAWN,
                "%s has %s and gave %s",
                from,
                in(from),
                amount);
        accounts.put(from, in(from).subtract(amount));
        accounts.merge(to, amount, BigInteger::add);
    }

    void moveAll(ModelAccount from, ModelAccount to) {
        move(from, to, in(from));
    }
}
