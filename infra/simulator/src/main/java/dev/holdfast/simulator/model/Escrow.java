package dev.holdfast.simulator.model;

import static dev.holdfast.simulator.model.Rules.atLeast;
import static dev.holdfast.simulator.model.Violation.Kind.AGAINST_THE_RULES;
import static dev.holdfast.simulator.model.Violation.unless;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.order.Closure;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.domain.order.Terms;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The model of one payment. */
public final class Escrow {
    private enum Phase {
        OPEN,
        LAPSED,
        WITHDRAWN,
        FUNDED
    }

    final String journal;
    final BigInteger price;
    final BigInteger expected;
    final Set<Address> payers = new HashSet<>();
    private final Terms terms;
    private final BigInteger required;
    private final Map<Asset, Purse> purses = new LinkedHashMap<>();
    private BigInteger sentInTime = BigInteger.ZERO;
    private Phase phase = Phase.OPEN;
    private boolean delivered;
    private boolean disputed;

    /** What the escrow must be funded with before the current commit ends. */
    @Nullable
    BigInteger fundingDue;

    @Nullable
    Address refundAddress;

    Escrow(String journal, Terms terms, Rules rules) {
        this.journal = journal;
        this.terms = terms;
        price = terms.offer().amount().movePointRight(asset().decimals()).toBigIntegerExact();
        expected = rules.buyerBearsFee() ? price.add(Rules.bps(price, rules.feeBps())) : price;
        required = expected.subtract(Rules.bps(expected, rules.toleranceBps()));
        unless(expected.equals(terms.expected().units()), AGAINST_THE_RULES, "%s asks for %s", id(), terms.expected());
        purses.put(asset(), new Purse());
    }

    public String id() {
        return terms.paymentId();
    }

    public String journal() {
        return journal;
    }

    public Terms terms() {
        return terms;
    }

    public Asset asset() {
        return terms.expected().asset();
    }

    public boolean isDirect() {
        return terms.rail().provider() == Provider.MANUAL;
    }

    public boolean isOpen() {
        return phase == Phase.OPEN;
    }

    public boolean isFunded() {
        return phase == Phase.FUNDED;
    }

    public boolean isDisputed() {
        return disputed;
    }

    public boolean hasPayer() {
        return !payers.isEmpty();
    }

    public Map<Asset, Purse> purses() {
        return Collections.unmodifiableMap(purses);
    }

    /** Whether the pot holds anything of the asset that was asked for. */
    public boolean has(Pot pot) {
        return purse().has(pot);
    }

    public Purse purse() {
        return purse(asset());
    }

    Purse purse(Asset asset) {
        return purses.computeIfAbsent(asset, first -> new Purse());
    }

    /** Where escrow money belongs while no instruction has reserved it. */
    Pot home() {
        return disputed ? Pot.DISPUTED : delivered ? Pot.RELEASABLE : Pot.HELD;
    }

    /** Returns whether it was sent in time and found only after the payment had lapsed. */
    boolean receive(Asset asset, BigInteger amount, Instant minedAt, boolean mayFund) {
        Purse purse = purse(asset);
        BigInteger unspentInTime = sentInTime.min(purse.in(Pot.SURPLUS));
        purse.receive(Pot.SURPLUS, amount);
        if (!asset.equals(asset()) || minedAt.isAfter(terms.expiresAt())) return false;
        sentInTime = sentInTime.add(amount);
        if (phase == Phase.OPEN) {
            purse.move(Pot.SURPLUS, Pot.HELD, amount.min(expected.subtract(purse.in(Pot.HELD))));
            if (atLeast(purse.in(Pot.HELD), required)) fundingDue = purse.in(Pot.HELD);
        }
        boolean revives = phase == Phase.LAPSED && mayFund && atLeast(unspentInTime.add(amount), required);
        if (revives) fundingDue = expected.min(unspentInTime.add(amount));
        return revives;
    }

    void fund() {
        BigInteger due = fundingDue;
        if (due == null) throw new Violation(AGAINST_THE_RULES, id() + " is funded with too little or too late");
        purse().move(Pot.SURPLUS, Pot.HELD, due.subtract(purse().in(Pot.HELD)));
        fundingDue = null;
        phase = Phase.FUNDED;
    }

    /** Blocked money is taken only where it completes the price, or is all there is. */
    void accept() {
        Purse purse = purse();
        BigInteger clean = purse.in(Pot.HELD).add(purse.in(Pot.SURPLUS));
        BigInteger all = clean.add(purse.in(Pot.BLOCKED));
        purse.move(Pot.SURPLUS, Pot.HELD, clean.min(expected).subtract(purse.in(Pot.HELD)));
        if (clean.signum() == 0 || atLeast(all, required)) {
            purse.move(Pot.BLOCKED, Pot.HELD, all.min(expected).subtract(purse.in(Pot.HELD)));
        }
        unless(purse.has(Pot.HELD), AGAINST_THE_RULES, "%s is funded with nothing", id());
        phase = Phase.FUNDED;
    }

    void close(Closure closure) {
        unless(isOpen(), AGAINST_THE_RULES, "%s is closed while %s", id(), phase);
        purse().moveAll(Pot.HELD, Pot.SURPLUS);
        phase = closure == Closure.EXPIRED || closure == Closure.OVERTAKEN ? Phase.LAPSED : Phase.WITHDRAWN;
    }

    void deliver() {
        unless(isFunded() && !disputed, AGAINST_THE_RULES, "%s is delivered while unfunded or disputed", id());
        purse().moveAll(Pot.HELD, Pot.RELEASABLE);
        delivered = true;
    }

    void dispute() {
        unless(isFunded() && !disputed, AGAINST_THE_RULES, "%s is disputed while unfunded or disputed", id());
        purse().moveAll(home(), Pot.DISPUTED);
        disputed = true;
    }

    void resolve(BigInteger forSeller, BigInteger forBuyer) {
        purse().move(Pot.DISPUTED, Pot.RELEASABLE, forSeller);
        purse().move(Pot.DISPUTED, Pot.SURPLUS, forBuyer);
        unless(disputed && !has(Pot.DISPUTED), AGAINST_THE_RULES, "The resolution of %s does not add up", id());
        disputed = false;
        delivered = true;
    }
}
