package dev.holdfast.core.memory;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Block;
import dev.holdfast.core.domain.chain.Event;
import dev.holdfast.core.domain.chain.FeedReading;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.chain.Receipt;
import dev.holdfast.core.domain.chain.TellerPayout;
import dev.holdfast.core.domain.chain.Tip;
import dev.holdfast.core.domain.chain.Token;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.TransferId;
import dev.holdfast.core.domain.chain.TransferPage;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.chain.Wallet;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.chain.ChainUnavailable;
import dev.holdfast.core.port.chain.Teller;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** A {@link Blockchain} as the service reads it, through a {@link Node} that can be made to misbehave. */
public final class MemoryChain implements Chain {
    private final Blockchain truth;
    private final InstantSource clock;
    private final PortCalls port;
    private final Network network;
    private final Node node;
    private final Contracts contracts;

    MemoryChain(Blockchain truth, InstantSource clock, PortCalls port) {
        this(truth, clock, port, truth.network(), new Node(), new Contracts());
    }

    private MemoryChain(
            Blockchain truth, InstantSource clock, PortCalls port, Network network, Node node, Contracts contracts) {
        this.truth = truth;
        this.clock = clock;
        this.port = port;
        this.network = network;
        this.node = node;
        this.contracts = contracts;
    }

    /** The same chain and node, under other settings. */
    MemoryChain definedAs(Network other) {
        return new MemoryChain(truth, clock, port, other, node, contracts);
    }

    /** What passes for the account's signature over the message. */
    public static String signature(Address account, String message) {
        return account + " signs " + message;
    }

    public Blockchain truth() {
        return truth;
    }

    public Node node() {
        return node;
    }

    public Contracts contracts() {
        return contracts;
    }

    @Override
    public Network network() {
        return network;
    }

    @Override
    public Tip tip() {
        return ask("chain.tip", () -> new Tip(truth.block(head()), truth.block(head() - Blockchain.FINALITY_DEPTH)));
    }

    @Override
    public Block block(long number) {
        return ask("chain.block", () -> truth.block(known(number)));
    }

    @Override
    public TransferPage incoming(Set<Address> recipients, long from, long to) {
        return ask("chain.incoming", () -> page(from, to, transfer -> recipients.contains(transfer.to())));
    }

    @Override
    public TransferPage outgoing(Address sender, long from, long to) {
        return ask(
                "chain.outgoing",
                () -> page(from, to, transfer -> transfer.from().equals(sender)));
    }

    @Override
    public List<Transfer> outgoingIn(Address sender, Block block) {
        return ask("chain.outgoingIn", () -> {
            if (canonical(block) > logHead()) throw unavailable("unknown block");
            return truth.transfers(block.number(), block.number()).stream()
                    .filter(transfer -> transfer.from().equals(sender) && isListed(transfer))
                    .map(this::numbered)
                    .toList();
        });
    }

    @Override
    public Optional<Receipt> receipt(TxHash hash) {
        return ask("chain.receipt", () -> served(hash));
    }

    @Override
    public boolean isPending(TxHash hash) {
        return ask(
                "chain.isPending",
                () -> truth.isWaiting(hash) || truth.receipt(hash).isPresent());
    }

    @Override
    public Money balanceOf(Asset asset, Address holder, long blockNumber) {
        return ask(
                "chain.balanceOf",
                () -> isListed(asset) ? truth.balance(asset, holder, withState(blockNumber)) : asset.zero());
    }

    @Override
    public long spentNonces(Address wallet, long blockNumber) {
        return ask("chain.spentNonces", () -> truth.spentNonces(wallet, withState(blockNumber)));
    }

    @Override
    public long nextNonce(Address wallet) {
        return ask(
                "chain.nextNonce", () -> node.lag == 0 ? truth.nextNonce(wallet) : truth.spentNonces(wallet, head()));
    }

    @Override
    public boolean isSignedBy(Address account, String message, String signature) {
        return ask("chain.isSignedBy", () -> signature.equals(signature(account, message)));
    }

    @Override
    public FeedReading read(Address feed) {
        return ask(
                "chain.read",
                () -> network().feeds().stream()
                        .filter(listed -> listed.address().equals(feed))
                        .findFirst()
                        .map(listed -> contracts.prices.getOrDefault(
                                listed.currency(), new FeedReading(BigDecimal.ONE, clock.instant())))
                        .orElseThrow(() -> unavailable("no feed at " + feed)));
    }

    @Override
    public Optional<Instant> sequencerUpSince(Address feed) {
        return ask("chain.sequencerUpSince", () -> Optional.ofNullable(contracts.sequencerUpSince));
    }

    @Override
    public boolean isSanctioned(Address oracle, List<Address> accounts) {
        return ask("chain.isSanctioned", () -> {
            if (contracts.oracleIsDown) throw unavailable("the oracle reverts");
            return accounts.stream().anyMatch(contracts.sanctioned::contains);
        });
    }

    @Override
    public boolean isContract(Address account) {
        return ask("chain.isContract", () -> contracts.wallets.contains(account));
    }

    @Override
    public Set<Send> refused(List<Send> sends, long blockNumber) {
        return ask(
                "chain.refused",
                () -> sends.stream()
                        .filter(send -> truth.isFrozen(send.amount().asset(), send.from())
                                || send.amount()
                                        .exceeds(truth.balance(
                                                send.amount().asset(), send.from(), withState(blockNumber))))
                        .collect(Collectors.toSet()));
    }

    @Override
    public Teller teller(Address address) {
        return new MemoryTeller(address);
    }

    private final class MemoryTeller implements Teller {
        private final Address teller;

        MemoryTeller(Address teller) {
            this.teller = teller;
        }

        @Override
        public boolean isDeployedFor(Address escrowWallet) {
            return ask(
                    "chain.isDeployed",
                    () -> !contracts.tellerIsMissing && Networks.WALLETS.contains(new Wallet(escrowWallet, teller)));
        }

        @Override
        public Address depositAddress(String paymentId) {
            return Blockchain.depositAddress(teller, paymentId);
        }

        @Override
        public List<Deposit> deposits(Asset asset, List<String> paymentIds, long blockNumber) {
            return ask("chain.deposits", () -> {
                ChainState state = isListed(asset) ? truth.state(withState(blockNumber)) : new ChainState();
                return paymentIds.stream()
                        .map(this::depositAddress)
                        .map(address -> new Deposit(state.balance(asset, address), state.swept(asset, address)))
                        .toList();
            });
        }

        @Override
        public Set<String> unsweepable(Asset asset, List<String> paymentIds, long blockNumber) {
            return ask(
                    "chain.unsweepable",
                    () -> paymentIds.stream()
                            .filter(id -> truth.isFrozen(asset, depositAddress(id)))
                            .collect(Collectors.toSet()));
        }

        @Override
        public Map<String, Use> uses(List<String> instructionIds, Block head) {
            return ask("chain.uses", () -> {
                Map<String, Use> uses = new HashMap<>(truth.state(canonical(head)).uses);
                uses.keySet().retainAll(instructionIds);
                return uses;
            });
        }

        @Override
        public Optional<Receipt> find(String instructionId, Use use, long fromBlock, Block head) {
            return ask("chain.find", () -> {
                ChainState state = truth.state(known(head.number()));
                return Optional.ofNullable(state.usedIn.get(instructionId))
                        .filter(hash -> use.equals(state.uses.get(instructionId)) && !node.withheld.contains(hash))
                        .flatMap(MemoryChain.this::served)
                        .filter(receipt -> receipt.block().number() >= fromBlock);
            });
        }
    }

    private <T> T ask(String call, Supplier<T> answer) {
        return port.read(call, () -> {
            if (node.isDown) throw unavailable("no node answers");
            if (network.chainId() != truth.network().chainId()) throw unavailable("it serves another chain");
            return answer.get();
        });
    }

    private TransferPage page(long from, long to, Predicate<Transfer> wanted) {
        long through = Math.min(to, from + node.blocksPerPage - 1);
        return new TransferPage(
                through,
                truth.transfers(from, Math.min(through, logHead())).stream()
                        .filter(transfer -> wanted.test(transfer)
                                && isListed(transfer)
                                && !node.withheld.contains(transfer.id().txHash()))
                        .map(this::numbered)
                        .toList());
    }

    private Optional<Receipt> served(TxHash hash) {
        return truth.receipt(hash)
                .filter(receipt -> receipt.block().number() <= logHead())
                .map(this::asShown);
    }

    private Receipt asShown(Receipt receipt) {
        return new Receipt(
                receipt.hash(),
                receipt.succeeded(),
                receipt.block(),
                receipt.sender(),
                receipt.transfers().stream()
                        .filter(this::isListed)
                        .map(this::numbered)
                        .toList(),
                receipt.payouts().stream()
                        .filter(paid -> isListed(paid.transfer()))
                        .map(paid -> new TellerPayout(paid.teller(), paid.instructionId(), numbered(paid.transfer())))
                        .toList(),
                receipt.transfers().stream()
                        .filter(transfer -> !isListed(transfer))
                        .map(transfer -> Event.of(
                                transfer,
                                truth.network()
                                        .token(transfer.amount().asset().token())
                                        .address()))
                        .toList());
    }

    private Transfer numbered(Transfer transfer) {
        TransferId id = transfer.id();
        return node.logIndexShift == 0
                ? transfer
                : transfer.under(new TransferId(id.network(), id.txHash(), id.logIndex() + node.logIndexShift));
    }

    private boolean isListed(Transfer transfer) {
        return isListed(transfer.amount().asset());
    }

    /** Nobody uses any contract but those that the chain began with. */
    private boolean isListed(Asset asset) {
        return network.tokens().equals(truth.network().tokens())
                || network.findToken(asset.token())
                        .map(Token::address)
                        .equals(truth.network().findToken(asset.token()).map(Token::address));
    }

    private long withState(long number) {
        if (head() - known(number) >= node.statesKept) throw unavailable("it has pruned that state");
        return number;
    }

    private long head() {
        return truth.head() - node.lag;
    }

    private long logHead() {
        return head() - node.logLag;
    }

    private long known(long number) {
        if (number > head()) throw unavailable("unknown block");
        return number;
    }

    private long canonical(Block block) {
        if (!truth.block(known(block.number())).equals(block)) throw unavailable("unknown block");
        return block.number();
    }

    private ChainUnavailable unavailable(String reason) {
        return new ChainUnavailable(network().name(), reason);
    }
}
