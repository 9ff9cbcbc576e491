package dev.holdfast.simulator;

import dev.holdfast.core.domain.audit.Solvency;
import dev.holdfast.core.memory.Blockchain;
import dev.holdfast.core.memory.Node;
import dev.holdfast.core.memory.Transaction;
import dev.holdfast.simulator.model.Payout;
import dev.holdfast.simulator.model.Situation;
import dev.holdfast.simulator.model.Violation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;

/** What happens with nobody asking: blocks, reorgs, bad nodes, the clock, and the scheduled functions. */
final class Background {
    private final Stage stage;
    private final Dice dice;
    private final Gateway gateway;
    private final Faults faults;
    private final List<Transaction> dropped = new ArrayList<>();

    Background(Stage stage, Gateway gateway, Faults faults) {
        this.stage = stage;
        this.dice = stage.dice;
        this.gateway = gateway;
        this.faults = faults;
    }

    List<Move> moves() {
        return List.of(
                Move.always(4, () -> mine(dice.between(1, 4))),
                Move.always(6, this::poll),
                Move.always(10, () -> {
                    mine(1 + Blockchain.FINALITY_DEPTH);
                    poll();
                }),
                Move.always(1, this::linger),
                Move.always(2, this::audit),
                Move.always(3, this::reorganise),
                new Move(3, () -> dice.onOneOf(dropped, this::broadcastAgain)),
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
        stage.world.pass(Duration.ofSeconds(dice.between(0, 2)));
        stage.truth.mine(blocks);
        stage.note(() -> blocks + " blocks are mined");
    }

    private void poll() {
        BooleanSupplier timeIsUp = dice.percent(85) ? () -> false : budget(dice.between(0, 8));
        gateway.invoke(() -> "the poller runs", service -> service.poller().pass(stage.chain, timeIsUp));
    }

    private void linger() {
        BooleanSupplier timeIsUp = budget(dice.between(8, 20));
        gateway.invoke(
                () -> "the poller lingers",
                service -> service.lingering()
                        .linger(stage.chain, service.poller().pass(stage.chain, timeIsUp), timeIsUp, failure -> {}));
    }

    private void audit() {
        BooleanSupplier timeIsUp = dice.percent(75) ? () -> false : budget(dice.between(0, 12));
        gateway.invoke(() -> "the auditor runs", service -> service.auditor().audit(timeIsUp))
                .ifPresent(solvency -> {
                    requireNoShortfall(solvency);
                    if (solvency.isProven() && stage.model.payouts().stream().anyMatch(Payout::isOpen)) {
                        stage.reached.add(Situation.AUDITED_WITH_OPEN_PAYOUTS);
                    }
                });
    }

    /** Time is up after it has been asked about this often. */
    private BooleanSupplier budget(int checks) {
        AtomicInteger left = new AtomicInteger(checks);
        return () -> {
            if (left.getAndDecrement() > 0) return false;
            stage.reached.add(Situation.RUN_OUT_OF_TIME);
            return true;
        };
    }

    private void reorganise() {
        int depth = dice.between(1, Blockchain.FINALITY_DEPTH);
        List<Transaction> lost = stage.truth.reorganise(depth);
        stage.note(() -> "a reorg of " + depth + " drops "
                + lost.stream().map(Transaction::hash).toList());
        if (!lost.isEmpty()) stage.reached.add(Situation.TRANSACTION_REORGANISED);
        dropped.addAll(lost);
    }

    private void broadcastAgain(Transaction transaction) {
        stage.note(() -> "broadcast again " + transaction.hash());
        dropped.remove(transaction);
        stage.truth.broadcast(transaction);
    }

    private void changeNode() {
        Node node = stage.chain.node();
        node.recover();
        if (dice.percent(20)) node.lag = dice.between(1, 6);
        if (dice.percent(30)) node.logLag = dice.between(1, 8);
        if (dice.percent(15)) node.blocksPerPage = dice.between(5, 20);
        stage.note(() -> "the node lags by " + node.lag + " blocks, and its logs by " + node.logLag + " more");
    }

    /** Never inside a call: no function runs, and no write is on its way, for that long. */
    private boolean letTimePass() {
        if (stage.depth > 0) return false;
        faults.landLateWrites();
        stage.world.pass(Duration.ofMinutes(dice.oneOf(List.of(10, 40, 61, 200))));
        stage.note(() -> "time has passed");
        return true;
    }
}
