package dev.holdfast.simulator;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.chain.Token;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.order.FeeTerms;
import dev.holdfast.core.domain.policy.Policy;
import dev.holdfast.core.memory.Blockchain;
import dev.holdfast.core.memory.MemoryChain;
import dev.holdfast.core.memory.Networks;
import dev.holdfast.core.memory.World;
import dev.holdfast.simulator.model.Model;
import dev.holdfast.simulator.model.Rules;
import dev.holdfast.simulator.model.Situation;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** What everyone in one history shares. Its settings are drawn at random. */
final class Stage {
    static final Network NETWORK = Networks.BSC;
    static final List<Asset> ASSETS =
            NETWORK.tokens().stream().map(Token::asset).toList();
    static final Actor BUYER = new Actor("buyer", Actor.Role.USER);
    static final Actor MARKETPLACE = new Actor("marketplace", Actor.Role.SERVICE);
    static final List<Actor> ADMINS = List.of(new Actor("ada", Actor.Role.ADMIN), new Actor("bo", Actor.Role.ADMIN));
    static final Address BUYERS_WALLET = Networks.address("buyer");
    static final Address OUTLAW = Networks.address("outlaw");
    static final Map<String, Address> SELLERS = Map.of("sam", Networks.address("sam"), "sue", Networks.address("sue"));

    private static final Address FEE_WALLET = Networks.address("fee wallet");
    private static final int FEE_BPS = 250;

    final Dice dice;
    final World world;
    final MemoryChain chain;
    final Blockchain truth;
    final Policy policy;
    final Model model;
    final Set<Situation> reached = EnumSet.noneOf(Situation.class);

    /** Every transaction hash that anyone has seen, for people to report in the wrong place. */
    final List<TxHash> hashes = new ArrayList<>();

    /** How many calls to the service are under way, one inside the other. */
    int depth;

    private final Trace trace;

    Stage(long seed, Trace trace) {
        this.trace = trace;
        dice = new Dice(seed);
        world = new World(dice.split(), List.of(NETWORK));
        chain = world.chain(NETWORK.name());
        truth = chain.truth();
        Rules rules = new Rules(
                FEE_BPS,
                dice.percent(30),
                dice.oneOf(List.of(0, 100)),
                dice.oneOf(List.of(100, 1000, 1000)),
                OUTLAW,
                FEE_WALLET,
                SELLERS);
        policy = policyOf(rules);
        model = new Model(rules, truth, reached::add);
    }

    void note(Supplier<String> line) {
        trace.note(() -> "%s #%d %s%s"
                .formatted(
                        world.now().truncatedTo(ChronoUnit.SECONDS), truth.head(), "    ".repeat(depth), line.get()));
    }

    static Actor adminOtherThan(String id) {
        return ADMINS.get(ADMINS.get(0).id().equals(id) ? 1 : 0);
    }

    private static Policy policyOf(Rules rules) {
        FeeTerms fee =
                new FeeTerms(rules.feeBps(), rules.buyerBearsFee() ? FeeTerms.Bearer.BUYER : FeeTerms.Bearer.SELLER);
        return new Policy(
                new Policy.PayIn(
                        Duration.ofHours(1),
                        fee,
                        rules.toleranceBps(),
                        Duration.ofDays(30),
                        Duration.ofMinutes(10),
                        Duration.ofHours(1),
                        false),
                new Policy.Pricing(200, Map.of()),
                new Policy.Payouts(
                        BigDecimal.valueOf(rules.secondAdminFromUsd()), Duration.ofHours(1), rules.feeWallet()),
                new Policy.Screening(Set.of(rules.outlaw()), false));
    }
}
