package dev.holdfast.evm;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Block;
import dev.holdfast.core.domain.chain.FeedReading;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.chain.Receipt;
import dev.holdfast.core.domain.chain.Tip;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.TransferPage;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.chain.Teller;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** A {@link Chain} over JSON-RPC. Each method is one question, which {@link Nodes} puts to one node after another. */
record EvmChain(Network network, Nodes nodes, InstantSource clock) implements Chain {
    private static final Duration STALE_HEAD = Duration.ofMinutes(1);
    private static final String EIP_7702_DELEGATION = "0xef0100";
    private static final String LATEST_ROUND = "latestRoundData()";

    /** A node that has stopped syncing reports no error, so an old head is compared with the other nodes' heads. */
    @Override
    public Tip tip() {
        Instant recent = clock.instant().minus(STALE_HEAD);
        List<Tip> tips = nodes.askUntil(
                session -> TipReader.read(session, network.fallbackDepth()),
                tip -> tip.head().time().isAfter(recent));
        return Collections.max(tips, Comparator.comparingLong(tip -> tip.head().number()));
    }

    @Override
    public Block block(long number) {
        Call<Header> header = Eth.header(number);
        return ask(header).block();
    }

    @Override
    public TransferPage incoming(Set<Address> recipients, long from, long to) {
        checkRange(from, to);
        // To a node, an empty list of topics matches everything.
        if (recipients.isEmpty()) return new TransferPage(to, List.of());
        return page(LogSearch.transfersTo(network, recipients), from, to);
    }

    @Override
    public TransferPage outgoing(Address sender, long from, long to) {
        checkRange(from, to);
        return page(LogSearch.transfersFrom(network, sender), from, to);
    }

    @Override
    public List<Transfer> outgoingIn(Address sender, Block block) {
        return transfers(nodes.ask(session -> LogPage.read(session, LogSearch.transfersFrom(network, sender), block)));
    }

    /** A receipt without a status is the answer only if no node has one with a status. */
    @Override
    public Optional<Receipt> receipt(TxHash hash) {
        return nodes
                .askUntil(
                        session -> Receipts.read(session, network, hash),
                        answer -> answer.filter(Receipts.Reported::hasStatus).isPresent())
                .stream()
                .flatMap(Optional::stream)
                .map(Receipts.Reported::receipt)
                .findFirst();
    }

    @Override
    public boolean isPending(TxHash hash) {
        return nodes.askUntil(session -> session.ask(Eth.knowsTransaction(hash)), known -> known)
                .contains(true);
    }

    @Override
    public Money balanceOf(Asset asset, Address holder, long blockNumber) {
        return ask(Eth.view(
                Tokens.of(network, asset).address(),
                Eth.number(blockNumber),
                words -> asset.units(words.unsigned(0)),
                "balanceOf(address)",
                Abi.address(holder)));
    }

    @Override
    public long spentNonces(Address wallet, long blockNumber) {
        return nonce(wallet, Eth.number(blockNumber), Eth.number(blockNumber));
    }

    @Override
    public long nextNonce(Address wallet) {
        return nonce(wallet, Eth.LATEST, Eth.PENDING);
    }

    @Override
    public boolean isSignedBy(Address account, String message, String signature) {
        return Signatures.isSignedBy(nodes, account, message, signature);
    }

    @Override
    public FeedReading read(Address feed) {
        Call<Integer> decimals = Eth.decimals(feed);
        Call<FeedReading> unscaled = Eth.view(
                feed,
                Eth.LATEST,
                round -> new FeedReading(new BigDecimal(round.signed(1)), round.time(3)),
                LATEST_ROUND);
        return nodes.ask(session -> {
            Session.Answers answers = session.ask(decimals, List.of(unscaled));
            FeedReading reading = answers.to(unscaled);
            return new FeedReading(reading.answer().movePointLeft(answers.to(decimals)), reading.updatedAt());
        });
    }

    /** The answer is zero while the sequencer is up. A start time of zero marks a feed that has not begun to report. */
    @Override
    public Optional<Instant> sequencerUpSince(Address feed) {
        return ask(Eth.view(
                feed,
                Eth.LATEST,
                round -> Optional.of(round.time(2))
                        .filter(since -> round.signed(1).signum() == 0 && since.isAfter(Instant.EPOCH)),
                LATEST_ROUND));
    }

    @Override
    public boolean isSanctioned(Address oracle, List<Address> accounts) {
        return Chunks.of(accounts, Trials.CALLS_PER_BATCH).stream().anyMatch(batch -> {
            List<Call<Boolean>> calls = batch.stream()
                    .map(account -> Eth.view(
                            oracle, Eth.LATEST, words -> words.bool(0), "isSanctioned(address)", Abi.address(account)))
                    .toList();
            return nodes.ask(session -> calls.stream().anyMatch(session.askAll(calls)::to));
        });
    }

    @Override
    public boolean isContract(Address account) {
        return !isAccount(ask(Eth.code(account, Eth.LATEST)));
    }

    @Override
    public Set<Send> refused(List<Send> sends, long blockNumber) {
        return nodes.ask(session -> Trials.failing(session, sends, send -> {
            UnsignedTransaction transfer = Transactions.plainTransfer(network, send.from(), send.to(), send.amount());
            return Eth.trial(transfer.from(), transfer.to(), transfer.data(), blockNumber);
        }));
    }

    @Override
    public Teller teller(Address address) {
        return new EvmTeller(network, nodes, address);
    }

    @Override
    public String toString() {
        return network.name();
    }

    private <T> T ask(Call<T> call) {
        return nodes.ask(session -> session.ask(call));
    }

    private long nonce(Address wallet, String stateBlock, String countBlock) {
        return nodes.ask(session -> {
            String code = session.ask(Eth.code(wallet, stateBlock));
            return session.ask(
                    isAccount(code)
                            ? Eth.transactionCount(wallet, countBlock)
                            : Eth.view(
                                    wallet,
                                    stateBlock,
                                    words -> words.unsigned(0).longValueExact(),
                                    "nonce()"));
        });
    }

    private static boolean isAccount(String code) {
        return code.equals("0x") || code.startsWith(EIP_7702_DELEGATION);
    }

    private TransferPage page(LogSearch search, long from, long to) {
        LogPage page = nodes.ask(session -> LogPager.firstPage(session, search, network.blockTime(), from, to));
        return new TransferPage(page.last().number(), transfers(page));
    }

    private List<Transfer> transfers(LogPage page) {
        return page.logs().stream()
                .flatMap(log -> log.asTransfer(network).stream())
                .toList();
    }

    private static void checkRange(long from, long to) {
        if (from < 0 || to < from) throw new IllegalArgumentException("Not a range of blocks: " + from + " to " + to);
    }
}
