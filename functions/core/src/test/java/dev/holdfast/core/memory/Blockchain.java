package dev.holdfast.core.memory;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Block;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.chain.Receipt;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.port.chain.Teller;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What is really on a chain. The service sees it only through a {@link MemoryChain}, which may know less. */
public final class Blockchain {
    /** A block is final once this many lie on top of it. */
    public static final int FINALITY_DEPTH = 3;

    private static final int BLOCKS_AT_START = 16;

    private record Mined(Block block, List<Transaction> transactions, List<Transfer> transfers, ChainState state) {}

    private final Network network;
    private final InstantSource clock;
    private final List<Mined> blocks = new ArrayList<>();
    private final Map<TxHash, Receipt> receipts = new HashMap<>();
    private final List<Transaction> waiting = new ArrayList<>();
    private final Set<List<Object>> frozen = new HashSet<>();
    private long serial;

    Blockchain(Network network, InstantSource clock) {
        this.network = network;
        this.clock = clock;
        blocks.add(new Mined(header(), List.of(), List.of(), new ChainState()));
        mine(BLOCKS_AT_START);
    }

    /** At the first wallet's Teller. */
    public static Address depositAddress(String paymentId) {
        return depositAddress(Networks.TELLER, paymentId);
    }

    public static Address depositAddress(Address teller, String paymentId) {
        String prefix = teller.equals(Networks.TELLER)
                ? "dddddddddddddddd"
                : "dd" + teller.value().substring(16, 30);
        return new Address("0x" + prefix + paymentId);
    }

    /** The issuer stops the holder from sending, at once. As with Ethereum's USDT, it can still receive. */
    public void freeze(Asset asset, Address holder) {
        frozen.add(List.of(asset, holder));
    }

    public void unfreeze(Asset asset, Address holder) {
        frozen.remove(List.of(asset, holder));
    }

    public boolean isFrozen(Asset asset, Address holder) {
        return !frozen.isEmpty() && frozen.contains(List.of(asset, holder));
    }

    public Network network() {
        return network;
    }

    /** Someone other than the escrow wallet signs a transaction and broadcasts it. */
    public TxHash send(Address sender, List<? extends Call> calls) {
        return broadcast(sign(sender, null, calls));
    }

    public Transaction sign(Address sender, @Nullable Long nonce, List<? extends Call> calls) {
        HexFormat hex = HexFormat.of();
        String hash = "0x" + "0".repeat(32) + hex.toHexDigits(network.chainId()) + hex.toHexDigits(++serial);
        return new Transaction(new TxHash(hash), sender, nonce, List.copyOf(calls));
    }

    /** It replaces a waiting transaction with the same nonce. One that is mined, or whose nonce is spent, is ignored. */
    public TxHash broadcast(Transaction transaction) {
        Long nonce = transaction.nonce();
        if (!receipts.containsKey(transaction.hash())
                && (nonce == null || nonce >= spentNonces(transaction.sender(), head()))) {
            waiting.removeIf(other -> other.equals(transaction)
                    || (nonce != null
                            && nonce.equals(other.nonce())
                            && other.sender().equals(transaction.sender())));
            waiting.add(transaction);
        }
        return transaction.hash();
    }

    /** The first block takes every waiting transaction whose turn it is. */
    public void mine(int count) {
        for (int i = 0; i < count; i++) mineBlock();
    }

    /** Mines what is waiting and makes it final. */
    public void mineToFinality() {
        mine(1 + FINALITY_DEPTH);
    }

    /**
     * Replaces the newest blocks with as many others, of which the first takes what is waiting.
     *
     * @return the transactions that were dropped, which anyone may broadcast again
     */
    public List<Transaction> reorganise(int depth) {
        if (depth > FINALITY_DEPTH) throw new IllegalArgumentException("A final block cannot be replaced");
        List<Mined> replaced = blocks.subList(blocks.size() - depth, blocks.size());
        List<Transaction> dropped = replaced.stream()
                .flatMap(mined -> mined.transactions().stream())
                .toList();
        replaced.clear();
        dropped.forEach(transaction -> receipts.remove(transaction.hash()));
        mine(depth);
        return dropped;
    }

    public long head() {
        return blocks.size() - 1L;
    }

    public long finalized() {
        return head() - FINALITY_DEPTH;
    }

    public Block block(long number) {
        return mined(number).block();
    }

    public Optional<Receipt> receipt(TxHash hash) {
        return Optional.ofNullable(receipts.get(hash));
    }

    /** Whether a transaction of an escrow wallet waits for a lower nonce that nobody has used. */
    public boolean hasNonceGap(Address wallet) {
        long next = nextNonce(wallet);
        return waiting.stream()
                .anyMatch(transaction -> transaction.sender().equals(wallet)
                        && transaction.nonce() != null
                        && transaction.nonce() > next);
    }

    public boolean hasNonceGap() {
        return hasNonceGap(network.escrowWallet());
    }

    public boolean isWaiting(TxHash hash) {
        return waiting.stream().anyMatch(transaction -> transaction.hash().equals(hash));
    }

    /** In chain order, both blocks included. */
    public List<Transfer> transfers(long first, long last) {
        List<Transfer> found = new ArrayList<>();
        for (long number = first; number <= last; number++)
            found.addAll(mined(number).transfers());
        return found;
    }

    public Money balance(Asset asset, Address holder, long block) {
        return state(block).balance(asset, holder);
    }

    public Optional<Teller.Use> use(String instructionId, long block) {
        return Optional.ofNullable(state(block).uses.get(instructionId));
    }

    /** How many of the first escrow wallet's nonces were spent by that block. */
    public long spentNonces(long block) {
        return spentNonces(network.escrowWallet(), block);
    }

    public long spentNonces(Address wallet, long block) {
        return state(block).spentNonces(wallet);
    }

    /** The first escrow wallet's lowest nonce that is neither spent nor waiting. */
    public long nextNonce() {
        return nextNonce(network.escrowWallet());
    }

    public long nextNonce(Address wallet) {
        long next = spentNonces(wallet, head());
        while (withNonce(wallet, next).isPresent()) next++;
        return next;
    }

    ChainState state(long block) {
        return mined(block).state();
    }

    private void mineBlock() {
        Block block = header();
        ChainState state = state(head());
        List<Transaction> included = new ArrayList<>();
        List<Transfer> transfers = new ArrayList<>();
        for (Optional<Transaction> next = nextAfter(state); next.isPresent(); next = nextAfter(state)) {
            Transaction transaction = next.get();
            Execution.Result result = Execution.run(this, block, transfers.size(), transaction, state);
            waiting.remove(transaction);
            included.add(transaction);
            transfers.addAll(result.receipt().transfers());
            receipts.put(transaction.hash(), result.receipt());
            state = result.state();
        }
        blocks.add(new Mined(block, included, transfers, state));
    }

    private Optional<Transaction> nextAfter(ChainState state) {
        for (Transaction transaction : waiting) {
            Long nonce = transaction.nonce();
            if (nonce == null || nonce == state.spentNonces(transaction.sender())) return Optional.of(transaction);
        }
        return Optional.empty();
    }

    private Optional<Transaction> withNonce(Address wallet, long nonce) {
        return waiting.stream()
                .filter(transaction ->
                        transaction.sender().equals(wallet) && Objects.equals(transaction.nonce(), nonce))
                .findFirst();
    }

    private Block header() {
        return new Block(
                blocks.size(),
                "0x" + Long.toHexString(++serial),
                clock.instant().truncatedTo(ChronoUnit.SECONDS));
    }

    private Mined mined(long number) {
        return blocks.get(Math.toIntExact(number));
    }
}
