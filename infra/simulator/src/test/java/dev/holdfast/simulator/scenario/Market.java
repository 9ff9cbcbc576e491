package dev.holdfast.simulator.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.core.Holdfast;
import dev.holdfast.core.audit.Solvency;
import dev.holdfast.core.chain.Address;
import dev.holdfast.core.chain.TxHash;
import dev.holdfast.core.journal.Actor;
import dev.holdfast.core.journal.Command;
import dev.holdfast.core.journal.Idempotency;
import dev.holdfast.core.keys.Finding;
import dev.holdfast.core.money.Asset;
import dev.holdfast.core.money.Money;
import dev.holdfast.core.order.Offer;
import dev.holdfast.core.order.Provider;
import dev.holdfast.core.payin.Wish;
import dev.holdfast.simulator.memory.Blockchain;
import dev.holdfast.simulator.memory.Call;
import dev.holdfast.simulator.memory.EscrowWallet;
import dev.holdfast.simulator.memory.MemoryChain;
import dev.holdfast.simulator.memory.Networks;
import dev.holdfast.simulator.memory.Wire;
import dev.holdfast.simulator.memory.World;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A marketplace with one buyer, one verified seller, two admins and three chains. Orders are paid in USDT on BSC. */
final class Market {
    static final Command BUYER = as("buyer", Actor.Role.USER);
    static final Command SELLER = as("seller", Actor.Role.USER);
    static final Command BACKEND = as("backend", Actor.Role.SERVICE);
    static final Command ADA = as("ada", Actor.Role.ADMIN);
    static final Command BO = as("bo", Actor.Role.ADMIN);

    static final Address BUYERS_WALLET = Networks.address("buyer");
    static final Address SELLERS_WALLET = Networks.address("seller");
    static final Address REFUND_ADDRESS = Networks.address("refunds");
    static final Address FEE_WALLET = Networks.address("fees");
    static final Address STRANGER = Networks.address("stranger");

    static final Asset USDT = Networks.BSC.token("USDT").asset();
    static final Asset USDC = Networks.BSC.token("USDC").asset();
    static final Asset ETHEREUM_USDT = Networks.ETHEREUM.token("USDT").asset();

    final World world = new World(new SplittableRandom(1), List.of(Networks.BSC, Networks.ETHEREUM, Networks.BASE));
    final MemoryChain bsc = world.chain("bsc");
    final Blockchain chain = bsc.truth();
    final EscrowWallet wallet = new EscrowWallet(chain);
    final Settings settings = new Settings();
    Holdfast service = Holdfast.on(world.ports(), settings.policy());
    private int orders;

    Market() {
        service.destinations().attest(ADA, "seller", "bsc", SELLERS_WALLET, "Known to us");
        poll();
    }

    static Command as(String id, Actor.Role role) {
        return new Command(new Actor(id, role), "scenario", null);
    }

    static Command keyed(Command command, String key, String body) {
        return new Command(command.actor(), command.source(), new Idempotency(key, body));
    }

    static Money usdt(String amount) {
        return USDT.exactly(new BigDecimal(amount), "amount");
    }

    static Wish wish(String order, String offer, Asset asset, Provider provider) {
        return new Wish(order, offer, null, null, null, asset.network(), asset.token(), provider, null, Map.of(), "");
    }

    void configure(Consumer<Settings> change) {
        change.accept(settings);
        service = Holdfast.on(world.ports(), settings.policy());
    }

    /** Registers an order with the seller's "offer" and a "rival" one. */
    String order(String price, String currency) {
        String id = "order-" + ++orders;
        service.intents()
                .register(
                        BACKEND,
                        id,
                        "buyer",
                        List.of(
                                new Offer("offer", "seller", new BigDecimal(price), currency),
                                new Offer("rival", "rival", new BigDecimal("77"), "USDT")));
        return id;
    }

    Deal checkout(Command buyer, Wish wish) {
        return new Deal(this, service.intents().create(buyer, wish).id());
    }

    Deal checkout(String price) {
        return checkout(price, "USDT", USDT);
    }

    Deal checkout(String price, String currency, Asset asset) {
        return checkout(BUYER, wish(order(price, currency), "offer", asset, Provider.SCANNER));
    }

    /** To be paid straight to the escrow wallet. */
    Deal directCheckout(String price) {
        return checkout(BUYER, wish(order(price, "USDT"), "offer", USDT, Provider.MANUAL));
    }

    Deal fundedOrder(String price) {
        return checkout(price).buyerPays(price).buyerStatesRefundAddress();
    }

    Deal deliveredOrder(String price) {
        return fundedOrder(price).buyerConfirmsDelivery();
    }

    /** Mines one transaction, which is not final yet. */
    TxHash transfer(Address from, Address to, Money... amounts) {
        Blockchain where = world.chain(amounts[0].asset().network()).truth();
        TxHash hash = where.send(
                from,
                Stream.of(amounts)
                        .map(amount -> new Call.Send(from, to, amount))
                        .toList());
        where.mine(1);
        return hash;
    }

    /** All that was sent becomes final, and the poller runs. */
    void settles() {
        Stream.of("bsc", "ethereum", "base")
                .forEach(name -> world.chain(name).truth().mineToFinality());
        poll();
    }

    void later(Duration time) {
        world.pass(time);
        settles();
    }

    /** The cursor moves so far on that the poller never reads the present blocks again. */
    void pollerMovesOn() {
        chain.mine(40);
        poll();
    }

    void poll() {
        world.ports().chains().all().forEach(each -> service.poller().pass(each, () -> false));
    }

    Solvency audit() {
        return service.auditor().audit(() -> false);
    }

    /** The kinds of the open findings. */
    List<Finding.Kind> review() {
        return world.ports().keys().findings().open().stream()
                .map(Finding::kind)
                .toList();
    }

    void chainShows(Address holder, String amount) {
        assertThat(chain.balance(USDT, holder, chain.head())).isEqualTo(usdt(amount));
    }

    /** Runs {@code rival} just before the next such call to a port, as another function might. */
    void justBefore(String call, Runnable rival) {
        world.connect(new Wire() {
            @Override
            public void read(String made) {
                if (!made.equals(call)) return;
                world.connect(Wire.PERFECT);
                rival.run();
            }

            @Override
            public <T> T write(String made, Supplier<T> write) {
                read(made);
                return write.get();
            }
        });
    }

    /** Runs {@code function}, which dies just before its first such call. */
    void crashesAt(String call, Runnable function) {
        RuntimeException crash = new RuntimeException("crash");
        justBefore(call, () -> {
            throw crash;
        });
        assertThatThrownBy(function::run).isSameAs(crash);
    }

    /** Runs {@code function}, which dies just before its second such call. */
    void crashesAfterOne(String call, Runnable function) {
        RuntimeException crash = new RuntimeException("crash");
        justBefore(
                call,
                () -> justBefore(call, () -> {
                    throw crash;
                }));
        assertThatThrownBy(function::run).isSameAs(crash);
    }
}
