package dev.holdfast.evm;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Block;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.chain.Receipt;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.port.chain.Teller;
import dev.holdfast.evm.NodeFault.Kind;
import java.time.Instant;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A {@link Teller} over JSON-RPC. */
record EvmTeller(Network network, Nodes nodes, Address address) implements Teller {
    /** Keeps a call to a few million gas, well under the caps that nodes put on {@code eth_call}. */
    private static final int IDS_PER_CALL = 200;

    /** A first sweep takes about 110,000 gas. */
    private static final int SWEEPS_PER_CALL = 25;

    /** The smallest range cap known, and more than the four blocks that Arbitrum makes in a second. */
    private static final int BLOCKS_PER_STEP = 5;

    private static final Set<Kind> RANGE_MAY_BE_TO_BLAME =
            EnumSet.of(Kind.RANGE_TOO_WIDE, Kind.TOO_MANY_RESULTS, Kind.REFUSED, Kind.TIMED_OUT, Kind.PRUNED);

    @Override
    public boolean isDeployedFor(Address escrowWallet) {
        Address implementation = TellerCode.implementationOf(address);
        Call<String> code = Eth.code(address, Eth.LATEST);
        Call<Boolean> rightEscrow = returns("escrow()", escrowWallet);
        Call<Boolean> rightImplementation = returns("implementation()", implementation);
        Function<Session, Boolean> question = session -> {
            Session.Answers answers = session.ask(code, List.of(rightEscrow, rightImplementation));
            return TellerCode.matches(answers.to(code), List.of(escrowWallet, implementation))
                    && answers.to(rightEscrow)
                    && answers.to(rightImplementation);
        };
        return nodes.askUntil(question, deployed -> deployed).contains(true);
    }

    @Override
    public Address depositAddress(String paymentId) {
        return TellerCode.depositAddress(address, Abi.idWord(paymentId));
    }

    @Override
    public List<Deposit> deposits(Asset asset, List<String> paymentIds, long blockNumber) {
        if (paymentIds.isEmpty()) return List.of();
        Address token = Tokens.of(network, asset).address();
        List<Call<List<Deposit>>> calls = Chunks.of(paymentIds, IDS_PER_CALL).stream()
                .map(ids -> Eth.view(
                        address,
                        Eth.number(blockNumber),
                        words -> readDeposits(words, asset, ids.size()),
                        "deposits(address,bytes32[])",
                        Abi.address(token),
                        Abi.ids(ids)))
                .toList();
        return nodes.ask(session ->
                calls.stream().flatMap(call -> session.ask(call).stream()).toList());
    }

    /** Addresses are swept in groups, and singly only where a group fails. */
    @Override
    public Set<String> unsweepable(Asset asset, List<String> paymentIds, long blockNumber) {
        Function<List<String>, Call<Boolean>> sweep = ids -> Eth.trial(
                address,
                address,
                Transactions.tellerSweep(
                                network,
                                address,
                                address,
                                ids.stream()
                                        .map(id -> new Transactions.Sweep(id, asset))
                                        .toList())
                        .data(),
                blockNumber);
        Set<String> failing = new HashSet<>();
        for (List<String> ids : Chunks.of(paymentIds, IDS_PER_CALL)) {
            failing.addAll(nodes.ask(session -> {
                List<String> suspects = Trials.failing(session, Chunks.of(ids, SWEEPS_PER_CALL), sweep).stream()
                        .flatMap(List::stream)
                        .toList();
                return Trials.failing(session, suspects, id -> sweep.apply(List.of(id)));
            }));
        }
        return failing;
    }

    @Override
    public Map<String, Use> uses(List<String> instructionIds, Block head) {
        if (instructionIds.isEmpty()) return Map.of();
        List<Call<Map<String, Use>>> calls = Chunks.of(instructionIds, IDS_PER_CALL).stream()
                .map(ids -> Eth.view(
                        address,
                        Eth.number(head.number()),
                        words -> readUses(words, ids),
                        "uses(bytes32[])",
                        Abi.ids(ids)))
                .toList();
        // "Unused" frees a reservation, so it must be said of this very block, not of another at its height.
        Call<Header> proof = Eth.header(head);
        return nodes.ask(session -> {
            var uses = new HashMap<String, Use>();
            for (Call<Map<String, Use>> call : calls) {
                Session.Answers answers = session.ask(proof, List.of(call));
                answers.to(proof);
                uses.putAll(answers.to(call));
            }
            return Map.copyOf(uses);
        });
    }

    @Override
    public Optional<Receipt> find(String instructionId, Use use, long fromBlock, Block head) {
        if (fromBlock > head.number()) return Optional.empty();
        String event = use.outcome() == Outcome.PAID ? EventLog.PAID : EventLog.VOIDED;
        LogSearch search = LogSearch.event(address, event, Abi.idWord(instructionId));
        return nodes.search(session -> locate(session, search, use.at(), fromBlock, head.number())
                .flatMap(log -> Receipts.read(session, network, log.txHash()))
                .filter(Receipts.Reported::hasStatus)
                .map(Receipts.Reported::receipt));
    }

    private Optional<EventLog> locate(Session session, LogSearch search, Instant at, long from, long to) {
        try {
            return session.ask(search.inRange(from, to, List.of())).stream()
                    .filter(log -> log.blockNumber() >= from && log.blockNumber() <= to)
                    .filter(search.wanted())
                    .findFirst();
        } catch (NodeFault fault) {
            if (!RANGE_MAY_BE_TO_BLAME.contains(fault.kind())) throw fault;
        }
        // Several blocks can share the time, so read on from the first of them until a later one.
        for (long next = firstBlockNotBefore(session, at, from, to); next <= to; ) {
            LogPage page = LogPager.firstPage(
                    session, search, network.blockTime(), next, Math.min(to, next + BLOCKS_PER_STEP - 1));
            if (!page.logs().isEmpty() || page.last().time().isAfter(at))
                return page.logs().stream().findFirst();
            next = page.last().number() + 1;
        }
        return Optional.empty();
    }

    private static long firstBlockNotBefore(Session session, Instant time, long from, long to) {
        long low = from;
        long high = to;
        while (low < high) {
            long middle = low + (high - low) / 2;
            if (session.ask(Eth.header(middle)).block().time().isBefore(time)) low = middle + 1;
            else high = middle;
        }
        return low;
    }

    private Call<Boolean> returns(String getter, Address expected) {
        return Eth.view(address, Eth.LATEST, words -> words.word(0).equals(Abi.addressWord(expected)), getter);
    }

    private static List<Deposit> readDeposits(AbiReader words, Asset asset, int count) {
        int unswept = words.array(0, count);
        int swept = words.array(1, count);
        return IntStream.range(0, count)
                .mapToObj(i ->
                        new Deposit(asset.units(words.unsigned(unswept + i)), asset.units(words.unsigned(swept + i))))
                .toList();
    }

    private static Map<String, Use> readUses(AbiReader words, List<String> ids) {
        var uses = new HashMap<String, Use>();
        int at = words.array(0, ids.size());
        for (String id : ids) {
            switch (words.unsigned(at).intValueExact()) {
                case 0 -> {}
                case 1 -> uses.put(id, new Use(Outcome.PAID, words.time(at + 1)));
                case 2 -> uses.put(id, new Use(Outcome.VOIDED, words.time(at + 1)));
                default -> throw new IllegalArgumentException("Not an outcome");
            }
            at += 2;
        }
        return uses;
    }
}
