package dev.holdfast.core.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.core.Holdfast;
import dev.holdfast.core.domain.audit.Solvency;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.chain.Wallet;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.journal.Idempotency;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Offer;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.domain.payin.IntentRequest;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.memory.Blockchain;
import dev.holdfast.core.memory.Call;
import dev.holdfast.core.memory.EscrowWallet;
import dev.holdfast.core.memory.Interceptor;
import dev.holdfast.core.memory.MemoryChain;
import dev.holdfast.core.memory.Networks;
import dev.holdfast.core.memory.World;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** A marketplace with one buyer, one verified seller, two admins and three chains. Orders are paid in USDT on BSC. */
public final class Market {
    public static final Command BUYER = as("buyer", Actor.Role.USER);
    public static final Command SELLER = as("seller", Actor.Role.USER);
    public static final Command BACKEND = as("backend", Actor.Role.SERVICE);
    public static final Command ADA = as("ada", Actor.Role.ADMIN);
    public static final Command BO = as("bo", Actor.Role.ADMIN);

    public static final Address BUYERS_WALLET = Networks.address("buyer");
    public static final Address SELLERS_WALLET = Networks.address("seller");
    public static final Address REFUND_ADDRESS = Networks.address("refunds");
    public static final Address FEE_WALLET = Networks.address("fees");
    public static final Address STRANGER = Networks.address("stranger");

    public static final Asset USDT = Networks.BSC.token("USDT").asset();
    public static final Asset USDC = Networks.BSC.token("USDC").asset();
    public static final Asset ETHEREUM_USDT = Networks.ETHEREUM.token("USDT").asset();

    public final World world =
            new World(new SplittableRandom(1), List.of(Networks.BSC, Networks.ETHEREUM, Networks.BASE));
    public final MemoryChain bsc = world.chain("bsc");
    public final Blockchain chain = bsc.truth();
    public final EscrowWallet wallet = new EscrowWallet(chain);
    public final Settings settings = new Settings();
    public Holdfast service = Holdfast.on(world.ports(), settings.policy());
    public final FakeCustodian custodian = new FakeCustodian();
    private int orders;

    public Market() {
        world.forbidPortsInRules();
        service.destinations().attest(ADA, "seller", "bsc", SELLERS_WALLET, "Known to us");
        poll();
    }

    public static Command as(String id, Actor.Role role) {
        return new Command(new Actor(id, role), "scenario", null);
    }

    public static Command keyed(Command command, String key, String body) {
        return new Command(command.actor(), command.source(), new Idempotency(key, body));
    }

    public static Money usdt(String amount) {
        return USDT.exactly(new BigDecimal(amount), "amount");
    }

    public static IntentRequest intent(String order, String offer, Asset asset, Provider provider) {
        return new IntentRequest(
                order, offer, null, null, null, asset.network(), asset.token(), provider, null, Map.of(), "");
    }

    public void configure(Consumer<Settings> change) {
        change.accept(settings);
        service = Holdfast.on(world.ports(), settings.policy());
    }

    /** Deploys again with another definition of BSC. */
    public void redefineBsc(UnaryOperator<Network> change) {
        world.reconfigure(List.of(change.apply(Networks.BSC), Networks.ETHEREUM, Networks.BASE));
        configure(same -> {});
    }

    /** Deploys again with another escrow wallet on every chain. */
    public void changeWallet(Wallet next) {
        world.reconfigure(Stream.of(Networks.BSC, Networks.ETHEREUM, Networks.BASE)
                .map(network -> network.with(network.chainId(), network.tokens(), next, List.of()))
                .toList());
        configure(same -> {});
    }

    /** Registers an order with the seller's "offer" and a "rival" one. */
    public String order(String price, String currency) {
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

    public Deal checkout(Command buyer, IntentRequest intent) {
        return new Deal(this, service.intents().create(buyer, intent).id());
    }

    public Deal checkout(String price) {
        return checkout(price, "USDT", USDT);
    }

    public Deal checkout(String price, String currency, Asset asset) {
        return checkout(BUYER, intent(order(price, currency), "offer", asset, Provider.SCANNER));
    }

    /** To be paid straight to the escrow wallet. */
    public Deal directCheckout(String price) {
        return checkout(BUYER, intent(order(price, "USDT"), "offer", USDT, Provider.MANUAL));
    }

    public Deal fundedOrder(String price) {
        return checkout(price).buyerPays(price).buyerStatesRefundAddress();
    }

    public Deal deliveredOrder(String price) {
        return fundedOrder(price).buyerConfirmsDelivery();
    }

    /** To be paid to the {@link #custodian}. */
    public Deal custodialCheckout(String price) {
        service = Holdfast.on(world.portsWith(custodian), settings.policy());
        return checkout(BUYER, intent(order(price, "USDT"), "offer", USDT, Provider.SHKEEPER));
    }

    public Deal deliveredCustodialOrder(String price) {
        return custodialCheckout(price).buyerPays(price).buyerConfirmsDelivery();
    }

    /** Mines one transaction, which is not final yet. */
    public TxHash transfer(Address from, Address to, Money... amounts) {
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
    public void settles() {
        Stream.of("bsc", "ethereum", "base")
                .forEach(name -> world.chain(name).truth().mineToFinality());
        poll();
    }

    public void later(Duration time) {
        world.pass(time);
        settles();
    }

    /** The cursor moves so far on that the poller never reads the present blocks again. */
    public void pollerMovesOn() {
        chain.mine(40);
        poll();
    }

    public void poll() {
        world.ports().chains().all().forEach(each -> service.poller().pass(each, () -> false));
    }

    public Solvency audit() {
        return service.auditor().audit(() -> false);
    }

    /** The kinds of the open findings. */
    public List<Finding.Kind> review() {
        return world.ports().keys().findings().open().stream()
                .map(Finding::kind)
                .toList();
    }

    public Finding finding(Finding.Kind kind) {
        return world.ports().keys().findings().open().stream()
                .filter(finding -> finding.kind() == kind)
                .findFirst()
                .orElseThrow();
    }

    public void dismiss(Finding.Kind kind) {
        service.reviews().dismiss(ADA.actor(), finding(kind).id(), "Dealt with by hand");
    }

    /** The operator's own money, which nobody may claim. */
    public void operatorPaysIn(Address wallet, String amount) {
        transfer(STRANGER, wallet, usdt(amount));
        settles();
        dismiss(Finding.Kind.UNCLAIMED_TRANSFER);
    }

    public void chainShows(Address holder, String amount) {
        assertThat(chain.balance(USDT, holder, chain.head())).isEqualTo(usdt(amount));
    }

    /** Runs {@code rival} just before the next such call to a port, as another function might. */
    public void justBefore(String call, Runnable rival) {
        world.connect(new Interceptor() {
            @Override
            public void read(String made) {
                if (!made.equals(call)) return;
                world.connect(Interceptor.PERFECT);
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
    public void crashesAt(String call, Runnable function) {
        RuntimeException crash = new RuntimeException("crash");
        justBefore(call, () -> {
            throw crash;
        });
        assertThatThrownBy(function::run).isSameAs(crash);
    }

    /** Runs {@code function}, which dies just before its second such call. */
    public void crashesAfterOne(String call, Runnable function) {
        RuntimeException crash = new RuntimeException("crash");
        justBefore(
                call,
                () -> justBefore(call, () -> {
                    throw crash;
                }));
        assertThatThrownBy(function::run).isSameAs(crash);
    }
}
