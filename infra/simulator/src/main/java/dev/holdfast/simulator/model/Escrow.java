package dev.holdfast.simulator.model;

import static dev.holdfast.simulator.model.Rules.atLeast;
import static dev.holdfast.simulator.model.Violation.Kind.AGAINST_THE_RULES;
import static dev.holdfast.simulator.model.Violation.unless;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.order.Closure;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.domain.order.Terms;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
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
    final Set<String> askingAdmins = new HashSet<>();
    final RefundAddresses refundAddresses;
    private final Terms terms;
    private final BigInteger required;
    private final Map<Asset, Balances> balancesByAsset = new LinkedHashMap<>();
    private BigInteger sentInTime = BigInteger.ZERO;
    private Phase phase = Phase.OPEN;
    private boolean delivered;
    private boolean disputed;

    /** What the escrow must be funded with before the current commit ends. */
    @Nullable
    BigInteger fundingDue;

    boolean isSighted;
    int rulings;

    Escrow(String journal, Terms terms, Rules rules) {
        this.journal = journal;
        this.terms = terms;
        price = terms.offer().amount().movePointRight(asset().decimals()).toBigIntegerExact();
        expected = rules.buyerBearsFee() ? price.add(Rules.bps(price, rules.feeBps())) : price;
        required = expected.subtract(Rules.bps(expected, rules.toleranceBps()));
        unless(expected.equals(terms.expected().units()), AGAINST_THE_RULES, "%s asks for %s", id(), terms.expected());
        balancesByAsset.put(asset(), new Balances());
        refundAddresses = new RefundAddresses(asset().network(), rules);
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

    public boolean isCustodial() {
        return terms.rail().provider() == Provider.SHKEEPER;
    }

    public boolean hasDepositAddress() {
        return terms.rail().provider() == Provider.SCANNER;
    }

    public Address receiver() {
        return terms.rail().receiver();
    }

    /** The escrow wallet that it was made to. */
    public Address wallet() {
        return terms.rail().escrowWallet();
    }

    public String buyer() {
        return terms.buyerId();
    }

    public String seller() {
        return terms.offer().sellerId();
    }

    public boolean wasRuledOn() {
        return rulings > 0;
    }

    public boolean canBeRefundedOn(String network) {
        return refundAddresses.on(network).isPresent();
    }

    boolean hasSeenMoney() {
        return isSighted || balances().received.signum() > 0;
    }

    /** What the seller goes without, beyond the tolerance, if the escrow is funded with what it holds. */
    BigDecimal forgiven() {
        BigInteger held = balances().in(ModelAccount.HELD);
        return atLeast(held, required) ? BigDecimal.ZERO : new BigDecimal(expected.subtract(held), asset().decimals());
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

    public Map<Asset, Balances> balancesByAsset() {
        return Collections.unmodifiableMap(balancesByAsset);
    }

    /** Whether the account holds anything of the asset that was asked for. */
    public boolean has(ModelAccount account) {
        return balances().has(account);
    }

    public List<Asset> assetsIn(ModelAccount account) {
        return balancesByAsset.keySet().stream()
                .filter(asset -> balances(asset).has(account))
                .toList();
    }

    public Balances balances() {
        return balances(asset());
    }

    Balances balances(Asset asset) {
        return balancesByAsset.computeIfAbsent(asset, first -> new Balances());
    }

    /** Where escrow money belongs while no instruction has reserved it. */
    ModelAccount home() {
        return disputed ? ModelAccount.DISPUTED : delivered ? ModelAccount.RELEASABLE : ModelAccount.HELD;
    }

    /** Returns whether it was sent in time and found only after the payment had lapsed. */
    boolean receive(Asset asset, BigInteger amount, Instant minedAt, boolean mayFund) {
        Balances balances = balances(asset);
        BigInteger unspentInTime = sentInTime.min(balances.in(ModelAccount.SURPLUS));
        balances.receive(ModelAccount.SURPLUS, amount);
        if (!asset.equals(asset()) || minedAt.isAfter(terms.expiresAt())) return false;
        sentInTime = sentInTime.add(amount);
        if (phase == Phase.OPEN) {
            balances.move(
                    ModelAccount.SURPLUS,
                    ModelAccount.HELD,
                    amount.min(expected.subtract(balances.in(ModelAccount.HELD))));
            if (atLeast(balances.in(ModelAccount.HELD), required)) fundingDue = balances.in(ModelAccount.HELD);
        }
        boolean revives = phase == Phase.LAPSED && mayFund && atLeast(unspentInTime.add(amount), required);
        if (revives) fundingDue = expected.min(unspentInTime.add(amount));
        return revives;
    }

    void fund() {
        BigInteger due = fundingDue;
        if (due == null) throw new Violation(AGAINST_THE_RULES, id() + " is funded with too little or too late");
        balances()
                .move(
                        ModelAccount.SURPLUS,
                        ModelAccount.HELD,
                        due.subtract(balances().in(ModelAccount.HELD)));
        fundingDue = null;
        phase = Phase.FUNDED;
    }

    /** Blocked money is taken only where it completes the price, or is all there is. */
    void accept() {
        Balances balances = balances();
        BigInteger clean = balances.in(ModelAccount.HELD).add(balances.in(ModelAccount.SURPLUS));
        BigInteger all = clean.add(balances.in(ModelAccount.BLOCKED));
        balances.move(
                ModelAccount.SURPLUS, ModelAccount.HELD, clean.min(expected).subtract(balances.in(ModelAccount.HELD)));
        if (clean.signum() == 0 || atLeast(all, required)) {
            balances.move(
                    ModelAccount.BLOCKED,
                    ModelAccount.HELD,
                    all.min(expected).subtract(balances.in(ModelAccount.HELD)));
        }
        unless(balances.has(ModelAccount.HELD), AGAINST_THE_RULES, "%s is funded with nothing", id());
        phase = Phase.FUNDED;
    }

    void close(Closure closure) {
        unless(isOpen(), AGAINST_THE_RULES, "%s is closed while %s", id(), phase);
        balances().moveAll(ModelAccount.HELD, ModelAccount.SURPLUS);
        phase = closure == Closure.EXPIRED || closure == Closure.OVERTAKEN ? Phase.LAPSED : Phase.WITHDRAWN;
    }

    void deliver() {
        unless(isFunded() && !disputed, AGAINST_THE_RULES, "%s is delivered while unfunded or disputed", id());
        balances().moveAll(ModelAccount.HELD, ModelAccount.RELEASABLE);
        delivered = true;
    }

    void dispute() {
        unless(isFunded() && !disputed, AGAINST_THE_RULES, "%s is disputed while unfunded or disputed", id());
        balances().moveAll(home(), ModelAccount.DISPUTED);
        disputed = true;
    }

    void resolve(BigInteger forSeller, BigInteger forBuyer) {
        balances().move(ModelAccount.DISPUTED, ModelAccount.RELEASABLE, forSeller);
        balances().move(ModelAccount.DISPUTED, ModelAccount.SURPLUS, forBuyer);
        unless(
                disputed && !has(ModelAccount.DISPUTED),
                AGAINST_THE_RULES,
                "The resolution of %s does not add up",
                id());
        disputed = false;
        delivered = true;
        rulings++;
    }
}
