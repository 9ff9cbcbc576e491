package dev.holdfast.simulator;

import dev.holdfast.core.memory.Blockchain;
import dev.holdfast.core.memory.MemoryChain;
import dev.holdfast.core.memory.Node;
import dev.holdfast.core.memory.Transaction;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.simulator.model.CoverageGoal;
import dev.holdfast.simulator.model.ModelAccount;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/** What happens with nobody asking: blocks, reorgs, bad nodes, the clock, and the scheduled functions. */
final class BackgroundMoves {
    private record Dropped(Blockchain chain, Transaction transaction) {}

    private final RunContext context;
    private final SeededRandom random;
    private final Gateway gateway;
    private final Faults faults;
    private final List<Dropped> dropped = new ArrayList<>();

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
                Move.always(3, this::reorganise),
                new Move(3, () -> random.onOneOf(dropped, this::broadcastAgain)),
                Move.always(context.has(Feature.ODD_NODES) ? 10 : 3, this::changeNode),
                Move.always(1, faults::landLateWrites),
                new Move(2, this::letTimePass),
                new Move(
                        3,
                        () -> context.model.escrows().stream()
                                        .anyMatch(escrow -> escrow.isOpen() && escrow.has(ModelAccount.HELD))
                                && letTimePass()),
                new Move(5, gateway::replay));
    }

    private void mine(int blocks) {
        context.world.pass(Duration.ofSeconds(random.between(0, 2)));
        context.mine(blocks);
        context.note(() -> blocks + " blocks are mined");
    }

    private void poll() {
        for (MemoryChain chain : context.chains) {
            String network = chain.network().name();
            BooleanSupplier timeIsUp = random.percent(85) ? () -> false : gateway.budget(random.between(0, 8));
            gateway.invoke(
                    () -> "the poller runs on " + network,
                    service -> service.poller().pass(service.chains().named(network), timeIsUp));
        }
    }

    private void linger() {
        String network = random.oneOf(context.chains).network().name();
        BooleanSupplier timeIsUp = gateway.budget(random.between(8, 20));
        gateway.invoke(() -> "the poller lingers on " + network, service -> {
            Chain chain = service.chains().named(network);
            return service.lingering().linger(chain, service.poller().pass(chain, timeIsUp), timeIsUp, failure -> {});
        });
    }

    private void reorganise() {
        Blockchain chain = random.oneOf(context.chains).truth();
        int depth = random.between(1, Blockchain.FINALITY_DEPTH);
        List<Transaction> lost = chain.reorganise(depth);
        context.note(() -> "a reorg of " + depth + " drops "
                + lost.stream().map(Transaction::hash).toList());
        if (!lost.isEmpty()) context.reached.add(CoverageGoal.TRANSACTION_REORGANISED);
        lost.forEach(transaction -> dropped.add(new Dropped(chain, transaction)));
    }

    private void broadcastAgain(Dropped again) {
        context.note(() -> "broadcast again " + again.transaction().hash());
        dropped.remove(again);
        again.chain().broadcast(again.transaction());
    }

    private void changeNode() {
        Node node = random.oneOf(context.chains).node();
        node.recover();
        if (random.percent(20)) node.lag = random.between(1, 6);
        if (random.percent(30)) node.logLag = random.between(1, 8);
        if (random.percent(15)) node.blocksPerPage = random.between(5, 20);
        context.note(() -> "the node lags by " + node.lag + " blocks, and its logs by " + node.logLag + " more");
        if (!context.has(Feature.ODD_NODES)) return;
        node.logIndexShift = random.between(0, 3);
        if (random.percent(15)) node.statesKept = random.between(6, 16);
        if (node.logIndexShift > 0 && !context.hashes.isEmpty()) context.reached.add(CoverageGoal.LOGS_RENUMBERED);
        context.note(() ->
                "it adds " + node.logIndexShift + " to each log's index, and keeps " + node.statesKept + " states");
    }

    /** Never inside a call: no function runs, and no write is on its way, for that long. */
    private boolean letTimePass() {
        if (context.depth > 0) return false;
        faults.landLateWrites();
        boolean aDay =
                (context.has(Feature.ADDRESS_CHANGES) || context.has(Feature.INTERESTED_ADMINS)) && random.percent(30);
        context.world.pass(aDay ? Duration.ofHours(25) : Duration.ofMinutes(random.oneOf(List.of(10, 40, 61, 200))));
        context.deployment.refresh();
        context.note(() -> "time has passed");
        return true;
    }
}
