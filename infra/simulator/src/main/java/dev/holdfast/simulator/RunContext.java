package dev.holdfast.simulator;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.chain.Token;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.chain.Wallet;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.order.FeeTerms;
import dev.holdfast.core.domain.policy.Policy;
import dev.holdfast.core.memory.Blockchain;
import dev.holdfast.core.memory.EscrowWallet;
import dev.holdfast.core.memory.MemoryChain;
import dev.holdfast.core.memory.Networks;
import dev.holdfast.core.memory.World;
import dev.holdfast.simulator.model.CoverageGoal;
import dev.holdfast.simulator.model.Escrow;
import dev.holdfast.simulator.model.Model;
import dev.holdfast.simulator.model.Payout;
import dev.holdfast.simulator.model.Rules;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What everyone in one history shares. Its settings are drawn at random. */
final class RunContext {
    /** A chain that only the custodian reads. */
    static final Network UNREAD = Networks.BASE;

    static final List<Wallet> WALLETS = Networks.WALLETS.subList(0, 2);

    private static final int FEE_BPS = 250;

    final SeededRandom random;
    final World world;

    /** Those that the service reads. */
    final List<MemoryChain> chains;

    final List<Asset> assets;
    final Model model;
    final Custodian custodian;
    final Deployment deployment;
    final Set<CoverageGoal> reached = EnumSet.noneOf(CoverageGoal.class);

    /** Every transaction hash that anyone has seen, for people to report in the wrong place. */
    final List<TxHash> hashes = new ArrayList<>();

    /** How many calls to the service are under way, one inside the other. */
    int depth;

    private final Set<Feature> features;
    private final Trace trace;

    RunContext(long seed, Trace trace) {
        this.trace = trace;
        features = Feature.of(seed);
        random = new SeededRandom(seed);
        List<Network> read =
                has(Feature.SECOND_CHAIN) ? List.of(Networks.BSC, Networks.ETHEREUM) : List.of(Networks.BSC);
        List<Network> all = has(Feature.CUSTODIAN)
                ? Stream.concat(read.stream(), Stream.of(UNREAD)).toList()
                : read;
        world = new World(random.split(), all);
        chains = read.stream().map(network -> world.chain(network.name())).toList();
        chains.get(0).contracts().wallets.add(Cast.BUYERS_SAFE);
        assets = read.stream()
                .flatMap(network -> network.tokens().stream())
                .map(Token::asset)
                .toList();
        Rules rules = new Rules(
                FEE_BPS,
                random.percent(30),
                random.oneOf(List.of(0, 100)),
                random.oneOf(has(Feature.INTERESTED_ADMINS) ? List.of(100, 100, 150) : List.of(100, 1000, 1000)),
                Cast.OUTLAW,
                Cast.FEE_WALLET,
                WALLETS.stream().map(Wallet::address).toList(),
                Map.of(Cast.BUYERS_SAFE, Networks.BSC.name()),
                UNREAD.name());
        model = new Model(
                rules,
                all.stream().map(network -> world.chain(network.name()).truth()).toList(),
                world::now,
                reached::add);
        custodian = new Custodian(world, model, random);
        deployment = new Deployment(world, policyOf(rules), read, has(Feature.CUSTODIAN) ? custodian : null);
        note(() -> "with " + features + " and " + rules);
    }

    boolean has(Feature feature) {
        return features.contains(feature);
    }

    /** Those on which sellers are paid. */
    List<String> networks() {
        Stream<String> read = chains.stream().map(chain -> chain.network().name());
        return Stream.concat(read, has(Feature.CUSTODIAN) ? Stream.of(UNREAD.name()) : Stream.empty())
                .toList();
    }

    Blockchain chainOf(Asset asset) {
        return world.chain(asset.network()).truth();
    }

    EscrowWallet wallet(Asset asset, Address address) {
        return new EscrowWallet(chainOf(asset), address);
    }

    void mine(int blocks) {
        chains.forEach(chain -> chain.truth().mine(blocks));
    }

    void mineToFinality() {
        mine(1 + Blockchain.FINALITY_DEPTH);
    }

    /** Now and then one of the payment's own parties, if they are admins in this history. */
    Actor adminFor(Escrow escrow) {
        return has(Feature.INTERESTED_ADMINS) && random.percent(20)
                ? Cast.admin(random.percent(70) ? escrow.seller() : escrow.buyer())
                : random.oneOf(Cast.ADMINS);
    }

    Move onPayment(int weight, Predicate<Escrow> suitable, Consumer<Escrow> act) {
        return new Move(weight, () -> random.onOneOf(model.escrows(), suitable, act));
    }

    Move onPayout(int weight, Predicate<Payout> suitable, Consumer<Payout> act) {
        return new Move(weight, () -> random.onOneOf(model.payouts(), suitable, act));
    }

    /** Empty unless the history has the feature. */
    List<Move> with(Feature feature, Move... moves) {
        return has(feature) ? List.of(moves) : List.of();
    }

    void note(Supplier<String> line) {
        trace.note(() -> "%s #%s %s%s"
                .formatted(
                        world.now().truncatedTo(ChronoUnit.SECONDS),
                        chains.stream()
                                .map(chain -> Long.toString(chain.truth().head()))
                                .collect(Collectors.joining("/")),
                        "    ".repeat(depth),
                        line.get()));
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
