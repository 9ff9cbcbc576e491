package dev.holdfast.core.domain.ledger;

import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import java.util.stream.Stream;

/** One payment's balances in one asset. No account can be overdrawn, and they always add up to {@link #paid}. */
public record Funds(Asset asset, Map<Account, Money> balances) {
    public static Funds empty(Asset asset) {
        return new Funds(asset, Map.of());
    }

    public Funds after(Posting posting) {
        Map<Account, Money> next = new EnumMap<>(Account.class);
        next.putAll(balances);
        if (posting.from() != Account.OUTSIDE) {
            if (posting.amount().exceeds(in(posting.from()))) {
                throw new IllegalStateException(
                        "%s has %s and cannot give %s".formatted(posting.from(), in(posting.from()), posting.amount()));
            }
            next.put(posting.from(), in(posting.from()).minus(posting.amount()));
        }
        if (posting.to() != Account.OUTSIDE)
            next.put(posting.to(), in(posting.to()).plus(posting.amount()));
        return new Funds(asset, Collections.unmodifiableMap(next));
    }

    /** The sum of the given accounts. */
    public Money in(Account... accounts) {
        Money sum = asset.zero();
        for (Account account : accounts) {
            Money balance = balances.get(account);
            if (balance != null) sum = sum.plus(balance);
        }
        return sum;
    }

    public Money paid() {
        return in(Account.values());
    }

    /** Earned, whether withdrawn or not. */
    public Money platformFee() {
        return in(Account.PLATFORM_FEE, Account.FEE_WITHDRAWING, Account.FEE_WITHDRAWN);
    }

    public Money inCustody() {
        return in(Stream.of(Account.values()).filter(Account::isInCustody).toArray(Account[]::new));
    }
}
