package dev.holdfast.adapters.views;

import dev.holdfast.adapters.json.Json;
import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.ledger.Funds;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.PaymentState.Status;
import java.math.BigInteger;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/**
 * Counts and sums of pay-ins in one asset, or a change in them. They are added here and stored as text, since a sum of
 * base units can outgrow DynamoDB's 38 digits.
 */
public record Tally(Asset asset, Map<String, BigInteger> figures) {
    private static final String FUNDED = "funded";

    /** Equal tallies are stored as equal text. */
    public Tally {
        Map<String, BigInteger> sorted = new TreeMap<>(figures);
        sorted.values().removeIf(figure -> figure.signum() == 0);
        figures = Collections.unmodifiableMap(sorted);
    }

    static Tally ofStatus(Payment payment) {
        Status status = payment.state().status();
        return new Tally(
                payment.asset(),
                Map.of(
                        countName(status),
                        BigInteger.ONE,
                        sumName(status),
                        payment.terms().expected().units(),
                        FUNDED,
                        payment.isFunded() ? BigInteger.ONE : BigInteger.ZERO));
    }

    static Tally ofFunds(Funds funds) {
        Map<String, BigInteger> figures = new HashMap<>();
        funds.balances().forEach((account, balance) -> figures.put(balanceName(account), balance.units()));
        return new Tally(funds.asset(), figures);
    }

    public long count(Status status) {
        return figure(countName(status)).longValueExact();
    }

    /** Of the amounts that were asked for. */
    public Money sum(Status status) {
        return asset.units(figure(sumName(status)));
    }

    /** How many were ever funded, wherever their money is now. */
    public long funded() {
        return figure(FUNDED).longValueExact();
    }

    /** Kept for {@link Scope#ALL} only. */
    public Funds funds() {
        Map<Account, Money> balances = new EnumMap<>(Account.class);
        for (Account account : Account.values()) balances.put(account, asset.units(figure(balanceName(account))));
        return new Funds(asset, balances);
    }

    Tally plus(Tally other) {
        Map<String, BigInteger> sums = new HashMap<>(figures);
        other.figures.forEach((name, figure) -> sums.merge(name, figure, BigInteger::add));
        return new Tally(asset, sums);
    }

    Tally negated() {
        Map<String, BigInteger> negated = new HashMap<>(figures);
        negated.replaceAll((name, figure) -> figure.negate());
        return new Tally(asset, negated);
    }

    private BigInteger figure(String name) {
        return figures.getOrDefault(name, BigInteger.ZERO);
    }

    private static String countName(Status status) {
        return "n." + Json.name(status);
    }

    private static String sumName(Status status) {
        return "sum." + Json.name(status);
    }

    private static String balanceName(Account account) {
        return "in." + Json.name(account);
    }
}
