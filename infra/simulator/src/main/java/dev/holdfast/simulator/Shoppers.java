package dev.holdfast.simulator;

import static dev.holdfast.simulator.Gateway.answer;
import static dev.holdfast.simulator.Stage.BUYER;
import static java.util.Objects.requireNonNull;

import dev.holdfast.core.Holdfast;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Offer;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.domain.payin.DirectPayments;
import dev.holdfast.core.domain.payin.IntentRequest;
import dev.holdfast.core.memory.Call;
import dev.holdfast.core.memory.MemoryChain;
import dev.holdfast.core.memory.Networks;
import dev.holdfast.simulator.model.Escrow;
import dev.holdfast.simulator.model.Pot;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What buyers, sellers, the marketplace and strangers do. */
final class Shoppers {
    static final Address REFUND_ADDRESS = Networks.address("refunds");

    private static final Address STRANGER = Networks.address("stranger");

    private final Stage stage;
    private final Dice dice;
    private final Gateway gateway;
    private final List<String> orders;
    private final int directPercent;
    private final Map<String, List<TxHash>> sentTo = new HashMap<>();

    Shoppers(Stage stage, Gateway gateway) {
        this.stage = stage;
        this.dice = stage.dice;
        this.gateway = gateway;
        this.orders = IntStream.rangeClosed(1, dice.between(1, 3))
                .mapToObj(number -> "order-" + number)
                .toList();
        this.directPercent = dice.oneOf(List.of(0, 30, 80));
    }

    /** Prices repeat on purpose: equal transfers are the ones that get mixed up. */
    void register(Holdfast service) {
        List<Offer> offers = List.of(
                new Offer("plain", "sam", new BigDecimal("100"), "USD"),
                new Offer("fancy", "sue", new BigDecimal("240"), "USDT"));
        orders.forEach(order -> service.intents()
                .register(new Command(Stage.MARKETPLACE, "simulator", null), order, BUYER.id(), offers));
        for (Offer offer : offers) {
            service.destinations()
                    .attest(
                            new Command(Stage.ADMINS.get(0), "simulator", null),
                            offer.sellerId(),
                            Stage.NETWORK.name(),
                            requireNonNull(Stage.SELLERS.get(offer.sellerId())),
                            "Known to us");
        }
    }

    List<Move> moves() {
        return List.of(
                new Move(20, () -> dice.onOneOf(orders, this::needsCheckout, this::checkOut)),
                new Move(
                        2,
                        () -> dice.onOneOf(
                                orders, order -> paymentsOf(order).noneMatch(Escrow::isFunded), this::checkOut)),
                onPayment(
                        25,
                        escrow -> escrow.isOpen() && (!sentTo.containsKey(escrow.id()) || dice.percent(15)),
                        this::pay),
                onPayment(2, escrow -> true, this::pay),
                onPayment(1, escrow -> !escrow.isDirect(), this::sprinkleDust),
                onPayment(1, escrow -> !escrow.isDirect(), this::sweep),
                onPayment(15, escrow -> escrow.isDirect() && escrow.isOpen() && !escrow.hasPayer(), this::signFor),
                onPayment(
                        5,
                        escrow -> sentTo.containsKey(escrow.id()) && (!escrow.isFunded() || dice.percent(20)),
                        this::hint),
                onPayment(
                        1,
                        Escrow::isOpen,
                        escrow -> gateway.request(
                                BUYER,
                                "cancels " + escrow.id(),
                                (service, command) -> answer(service.intents().cancel(command, escrow.id())))),
                onPayment(
                        2,
                        escrow -> escrow.has(Pot.HELD),
                        escrow -> gateway.request(
                                Stage.MARKETPLACE,
                                "ships " + escrow.id(),
                                (service, command) -> answer(service.escrows().ship(command, escrow.id())))),
                onPayment(
                        12,
                        escrow -> escrow.isFunded() && escrow.has(Pot.HELD),
                        escrow -> gateway.request(
                                BUYER,
                                "confirms delivery of " + escrow.id(),
                                (service, command) -> answer(service.escrows().deliver(command, escrow.id())))),
                onPayment(
                        3,
                        Shoppers::isWorthDisputing,
                        escrow -> gateway.request(
                                BUYER,
                                "disputes " + escrow.id(),
                                (service, command) ->
                                        answer(service.escrows().dispute(command, escrow.id(), "Not as described")))));
    }

    private Move onPayment(int weight, Predicate<Escrow> suitable, Consumer<Escrow> act) {
        return new Move(weight, () -> dice.onOneOf(stage.model.escrows(), suitable, act));
    }

    private boolean needsCheckout(String order) {
        return paymentsOf(order)
                .noneMatch(escrow -> escrow.isFunded()
                        || (escrow.isOpen()
                                && stage.world.now().isBefore(escrow.terms().expiresAt())));
    }

    private Stream<Escrow> paymentsOf(String order) {
        return stage.model.escrows().stream().filter(escrow -> escrow.journal().endsWith(order));
    }

    private static boolean isWorthDisputing(Escrow escrow) {
        return escrow.isFunded()
                && !escrow.isDisputed()
                && Stream.of(Pot.HELD, Pot.RELEASABLE, Pot.RELEASING, Pot.REFUNDING)
                        .anyMatch(escrow::has);
    }

    private void checkOut(String order) {
        IntentRequest intent = new IntentRequest(
                order,
                dice.percent(80) ? "plain" : "fancy",
                null,
                null,
                null,
                Stage.NETWORK.name(),
                dice.percent(90) ? "USDT" : "USDC",
                dice.percent(directPercent) ? Provider.MANUAL : Provider.SCANNER,
                dice.percent(90) ? REFUND_ADDRESS : null,
                Map.of(),
                "");
        gateway.request(
                BUYER,
                "checks out " + order + " by " + intent.provider(),
                (service, command) -> answer(service.intents().create(command, intent)));
    }

    private void pay(Escrow escrow) {
        BigInteger asked = escrow.terms().expected().units();
        Asset asset = dice.percent(88) ? escrow.asset() : dice.oneOf(Stage.ASSETS);
        List<Integer> perMille = dice.percent(55)
                ? List.of(1000)
                : dice.oneOf(
                        List.of(List.of(500), List.of(500, 500), List.of(995), List.of(1300), List.of(1000, 1000)));
        Address sender = dice.percent(88) ? Stage.BUYERS_WALLET : dice.oneOf(List.of(STRANGER, Stage.OUTLAW));
        send(
                escrow,
                sender,
                perMille.stream()
                        .map(part -> asset.units(
                                asked.multiply(BigInteger.valueOf(part)).divide(BigInteger.valueOf(1000))))
                        .toList());
    }

    private void sprinkleDust(Escrow escrow) {
        if (escrow.isDirect()) return;
        Money speck = dice.oneOf(Stage.ASSETS).units(BigInteger.valueOf(dice.between(1, 1000)));
        send(escrow, STRANGER, Collections.nCopies(dice.between(3, 8), speck));
    }

    private void send(Escrow escrow, Address sender, List<Money> amounts) {
        Address receiver = escrow.terms().rail().receiver();
        TxHash hash = stage.truth.send(
                sender,
                amounts.stream()
                        .map(amount -> new Call.Send(sender, receiver, amount))
                        .toList());
        stage.note(() -> sender + " sends " + amounts + " for " + escrow.id() + " in " + hash);
        stage.hashes.add(hash);
        sentTo.computeIfAbsent(escrow.id(), first -> new ArrayList<>()).add(hash);
        if (dice.percent(70)) stage.truth.mine(1);
    }

    private void sweep(Escrow escrow) {
        stage.note(() -> "a stranger sweeps " + escrow.id());
        stage.hashes.add(stage.truth.send(STRANGER, List.of(new Call.Sweep(escrow.id(), escrow.asset()))));
    }

    private void signFor(Escrow escrow) {
        gateway.request(BUYER, "signs for " + escrow.id(), (service, command) -> {
            String message = DirectPayments.claimMessage(service.orders().payment(BUYER, escrow.id()));
            String signature = MemoryChain.signature(Stage.BUYERS_WALLET, message);
            return service.hints()
                    .provePayer(command, escrow.id(), signature, List.of(Stage.BUYERS_WALLET))
                    .id();
        });
    }

    private void hint(Escrow escrow) {
        dice.onOneOf(dice.percent(70) ? sentTo.getOrDefault(escrow.id(), List.of()) : stage.hashes, hash -> {
            boolean anonymously = dice.percent(25);
            gateway.request(BUYER, "reports " + hash + " for " + escrow.id(), (service, command) -> {
                if (!anonymously) return answer(service.hints().report(command, escrow.id(), hash, null));
                service.hints().reportAnonymously("callback", escrow.id(), hash);
                return "nothing";
            });
        });
    }
}
