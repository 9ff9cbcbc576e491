package dev.holdfast.simulator;

import static dev.holdfast.simulator.model.Violation.Kind.SELF_DEALING;
import static dev.holdfast.simulator.model.Violation.unless;

import dev.holdfast.core.domain.chain.Token;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.registry.CustodyMove;
import dev.holdfast.core.memory.Networks;
import dev.holdfast.simulator.model.Circumstances;
import dev.holdfast.simulator.model.CoverageGoal;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The operator changes tokens and the escrow wallet while orders are open, and admins record that custody has moved. */
final class SettingsMoves {
    private static final Token USDT = Networks.BSC.token("USDT");
    private static final Token USDC = Networks.BSC.token("USDC");
    private static final Circumstances.Lost LOST_WALLET =
            new Circumstances.Lost(RunContext.WALLETS.get(0).address());

    private final RunContext context;
    private final SeededRandom random;
    private final Gateway gateway;
    private final Faults faults;
    private final Auditing auditing;
    private final Circumstances circumstances;
    private final Set<Actor> votedForMove = new HashSet<>();

    SettingsMoves(RunContext context, Gateway gateway, Faults faults, Auditing auditing) {
        this.context = context;
        this.random = context.random;
        this.gateway = gateway;
        this.faults = faults;
        this.auditing = auditing;
        this.circumstances = context.model.circumstances();
    }

    List<Move> moves() {
        return Stream.of(
                        context.with(Feature.TOKEN_CHANGES, new Move(4, this::changeToken)),
                        context.with(
                                Feature.WALLET_CHANGE,
                                new Move(8, this::changeWallet),
                                new Move(25, this::recordMove),
                                new Move(12, this::fundNewWallet)))
                .flatMap(List::stream)
                .toList();
    }

    /** The call that recorded a move may have died before it could say so. */
    void lookForMove() {
        if (votedForMove.isEmpty() || circumstances.holds(LOST_WALLET)) return;
        Optional<CustodyMove.Vote> second = context.world
                .ports()
                .keys()
                .registry()
                .read()
                .moveOf(LOST_WALLET.wallet())
                .map(CustodyMove::agreed);
        if (second.isEmpty()) return;
        unless(votedForMove.size() > 1, SELF_DEALING, "%s alone moved custody", votedForMove);
        context.model.holdings().custodyMoved(LOST_WALLET.wallet(), second.get().at());
        context.reached.add(CoverageGoal.CUSTODY_MOVED);
    }

    /** Only once it is in use: before that, a name may be given to any contract. */
    private boolean changeToken() {
        if (context.depth > 0
                || context.model.escrows().stream()
                        .noneMatch(escrow -> escrow.asset().equals(USDC.asset()))) return false;
        faults.landLateWrites();
        var removed = new Circumstances.Removed(USDC.asset());
        var redefined = new Circumstances.Redefined(USDC.asset());
        circumstances.end(removed);
        circumstances.end(redefined);
        int change = random.between(0, 5);
        if (change < 5) circumstances.begin(change < 2 ? removed : redefined);
        List<Token> tokens = change < 2
                ? List.of(USDT)
                : List.of(USDT, change < 5 ? new Token(USDC.asset(), Networks.address("another coin"), false) : USDC);
        context.note(() -> "the settings now list " + tokens);
        context.deployment.change(network -> network.name().equals(Networks.BSC.name())
                ? network.with(network.chainId(), tokens, network.wallet(), List.of())
                : network);
        return true;
    }

    private boolean changeWallet() {
        boolean holdsMoney = context.model.escrows().stream()
                .anyMatch(escrow ->
                        !escrow.isCustodial() && escrow.balances().owed().signum() > 0);
        if (context.depth > 0 || hasNewWallet() || !holdsMoney) return false;
        faults.landLateWrites();
        context.note(() -> "the settings now name another escrow wallet");
        context.deployment.change(
                network -> network.with(network.chainId(), network.tokens(), RunContext.WALLETS.get(1), List.of()));
        return true;
    }

    private boolean recordMove() {
        // A move during an audit changes which wallet owes what, before the model can hear of it.
        if (!hasNewWallet() || circumstances.holds(LOST_WALLET) || (auditing.isRunning() && context.has(Feature.THEFT)))
            return false;
        context.world.pass(Duration.ofSeconds(random.between(0, 2)));
        Actor admin = random.oneOf(Cast.ADMINS);
        votedForMove.add(admin);
        context.assets.forEach(context.model.holdings()::endanger);
        gateway.request(
                admin,
                "records that custody has moved",
                (service, command) -> service.custodyMoves()
                        .record(command, LOST_WALLET.wallet(), "Its keys are stolen")
                        .lost()
                        .value());
        return true;
    }

    private boolean fundNewWallet() {
        if (!circumstances.holds(LOST_WALLET) || !TopUps.send(context)) return false;
        gateway.invoke(
                () -> "an admin dismisses the operator's own transfers",
                service -> TopUps.dismiss(service, Cast.ADMINS.get(0)));
        auditing.audit(() -> false);
        return true;
    }

    private boolean hasNewWallet() {
        return !context.deployment.wallet().address().equals(LOST_WALLET.wallet());
    }
}
