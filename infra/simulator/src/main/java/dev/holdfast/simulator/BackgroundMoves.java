package dev.holdfast.simulator;

import dev.holdfast.core.domain.audit.Solvency;
import dev.holdfast.core.memory.Blockchain;
import dev.holdfast.core.memory.Node;
import dev.holdfast.core.memory.Transaction;
import dev.holdfast.simulator.model.CoverageGoal;
import dev.holdfast.simulator.model.Payout;
import dev.holdfast.simulator.model.Violation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;

/** What happens with nobody asking: blocks, reorgs, bad nodes, the clock, and the scheduled functions. */
final class BackgroundMoves {
    private final RunContext context;
    private final SeededRandom random;
    private final Gateway gateway;
    private final Faults faults;
    private final List<Transaction> dropped = new ArrayList<>();

    BackgroundMoves(RunContext context, Gateway gateway, Faults faults) {
        this.context = context;
        this.random = context.random;
        this.gateway = gateway;
        this.faults = faults;
    }

    List<Move> moves() {
        return List.of(
                Move.always(4, () -> mine(random.between(1, 4))),
                Move.always(6, this::poll),
                Move.always(10, () -> {
                    mine(1 + Blockchain.FINALITY_DEPTH);
                    poll();
                }),
                Move.always(1, this::linger),
                Move.always(2, this::audit),
                Move.always(3, this::reorganise),
                new Move(3, () -> random.onOneOf(dropped, this::broadcastAgain)),
                Move.always(3, this::changeNode),
                Move.always(1, faults::landLateWrites),
                new Move(2, this::letTimePass),
                new Move(5, gateway::replay));
    }

    static void requireNoShortfall(Solvency solvency) {
        Violation.unless(
                !solvency.hasShortfall(), Violation.Kind.FALSE_ALARM, "The auditor reports a shortfall: %s", solvency);
    }

    private void mine(int blocks) {
        context.world.pass(Duration.ofSeconds(random.between(0, 2)));
        context.truth.mine(blocks);
        context.note(() -> blocks + " blocks are mined");
    }

    private void poll() {
        BooleanSupplier timeIsUp = random.percent(85) ? () -> false : budget(random.between(0, 8));
        gateway.invoke(() -> "the poller runs", service -> service.poller().pass(context.chain, timeIsUp));
    }

    private void linger() {
        BooleanSupplier timeIsUp = budget(random.between(8, 20));
        gateway.invoke(
                () -> "the poller lingers",
                service -> service.lingering()
                        .linger(
                                context.chain,
                                service.poller().pass(context.chain, timeIsUp),
                                timeIsUp,
                                failure -> {}));
    }

    private void audit() {
        BooleanSupplier timeIsUp = random.percent(75) ? () -> false : budget(random.between(0, 12));
        gateway.invoke(() -> "the auditor runs", service -> service.auditor().audit(timeIsUp))
                .ifPresent(solvency -> {
                    requireNoShortfall(solvency);
                    if (solvency.isProven() && context.model.payouts().stream().anyMatch(Payout::isOpen)) {
                        context.reached.add(CoverageGoal.AUDITED_WITH_OPEN_PAYOUTS);
                    }
                });
    }

    /** Time is up after it has been asked about this often. */
    private BooleanSupplier budget(int checks) {
        AtomicInteger left = new AtomicInteger(checks);
        return () -> {
            if (left.getAndDecrement() > 0) return false;
            context.reached.add(CoverageGoal.RUN_OUT_OF_TIME);
            return true;
        };
    }

    private void reorganise() {
        int depth = random.between(1, Blockchain.FINALITY_DEPTH);
        List<Transaction> lost = context.truth.reorganise(depth);
        context.note(() -> "a reorg of " + depth + " drops "
                + lost.stream().map(Transaction::hash).toList());
        if (!lost.isEmpty()) context.reached.add(CoverageGoal.TRANSACTION_REORGANISED);
        dropped.addAll(lost);
    }

    private void broadcastAgain(Transaction transaction) {
        context.note(() -> "broadcast again " + transaction.hash());
        dropped.remove(transaction);
        context.truth.broadcast(transaction);
    }

    private void changeNode() {
        Node node = context.chain.node();
        node.recover();
        if (random.percent(20)) node.lag = random.between(1, 6);
        if (random.percent(30)) node.logLag = random.between(1, 8);
        if (random.percent(15)) node.blocksPerPage = random.between(5, 20);
        context.note(() -> "the node lags by " + node.lag + " blocks, and its logs by " + node.logLag + " more");
    }

    /** Never inside a call: no function runs, and no write is on its way, for that long. */
    private boolean letTimePass() {
        if (context.depth > 0) return false;
        faults.landLateWrites();
        context.world.pass(Duration.ofMinutes(random.oneOf(List.of(10, 40, 61, 200))));
        context.note(() -> "time has passed");
        return true;
    }
}
