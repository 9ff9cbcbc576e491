package dev.holdfast.simulator;

import static dev.holdfast.simulator.Cast.BUYER;
import static dev.holdfast.simulator.Gateway.answer;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Token;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.domain.payin.DirectPayments;
import dev.holdfast.core.domain.payin.IntentRequest;
import dev.holdfast.core.memory.Blockchain;
import dev.holdfast.core.memory.Call;
import dev.holdfast.core.memory.MemoryChain;
import dev.holdfast.core.memory.Networks;
import dev.holdfast.simulator.model.Escrow;
import dev.holdfast.simulator.model.ModelAccount;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What buyers and strangers do, and the marketplace once an order is paid. */
final class UserMoves {
    private final RunContext context;
    private final SeededRandom random;
    private final Gateway gateway;
    private final List<String> orders;
    private final int directPercent;
    private final Map<String, List<TxHash>> sentTo = new HashMap<>();

    UserMoves(RunContext context, Gateway gateway, List<String> orders) {
        this.context = context;
        this.random = context.random;
        this.gateway = gateway;
        this.orders = orders;
        this.directPercent = context.has(Feature.DISMISSALS) ? 80 : random.oneOf(List.of(0, 30, 80));
    }

    List<Move> moves() {
        return List.of(
                new Move(20, () -> random.onOneOf(orders, this::needsCheckout, this::checkOut)),
                new Move(
                        2,
                        () -> random.onOneOf(
                                orders, order -> paymentsOf(order).noneMatch(Escrow::isFunded), this::checkOut)),
                context.onPayment(
                        25,
                        escrow -> escrow.isOpen() && (!sentTo.containsKey(escrow.id()) || random.percent(15)),
                        this::pay),
                context.onPayment(2, escrow -> true, this::pay),
                context.onPayment(1, Escrow::hasDepositAddress, this::sprinkleDust),
                context.onPayment(context.has(Feature.FREEZES) ? 4 : 1, Escrow::hasDepositAddress, this::sweep),
                context.onPayment(
                        context.has(Feature.DISMISSALS) ? 4 : 15,
                        escrow -> escrow.isDirect() && escrow.isOpen() && !escrow.hasPayer(),
                        this::signFor),
                context.onPayment(
                        5,
                        escrow -> sentTo.containsKey(escrow.id()) && (!escrow.isFunded() || random.percent(20)),
                        this::hint),
                context.onPayment(
                        1,
                        Escrow::isOpen,
                        escrow -> gateway.request(
                                BUYER,
                                "cancels " + escrow.id(),
                                (service, command) -> answer(service.intents().cancel(command, escrow.id())))),
                context.onPayment(
                        2,
                        escrow -> escrow.has(ModelAccount.HELD),
                        escrow -> gateway.request(
                                Cast.MARKETPLACE,
                                "ships " + escrow.id(),
                                (service, command) -> answer(service.escrows().ship(command, escrow.id())))),
                context.onPayment(
                        12,
                        escrow -> escrow.isFunded() && escrow.has(ModelAccount.HELD),
                        escrow -> gateway.request(
                                BUYER,
                                "confirms delivery of " + escrow.id(),
                                (service, command) -> answer(service.escrows().deliver(command, escrow.id())))),
                context.onPayment(
                        context.has(Feature.QUARRELS) ? 12 : 3,
                        UserMoves::isWorthDisputing,
                        escrow -> gateway.request(
                                BUYER,
                                "disputes " + escrow.id(),
                                (service, command) ->
                                        answer(service.escrows().dispute(command, escrow.id(), "Not as described")))));
    }

    private boolean needsCheckout(String order) {
        return paymentsOf(order)
                .noneMatch(escrow -> escrow.isFunded()
                        || (escrow.isOpen()
                                && context.world.now().isBefore(escrow.terms().expiresAt())));
    }

    private Stream<Escrow> paymentsOf(String order) {
        return context.model.escrows().stream()
                .filter(escrow -> escrow.journal().endsWith(order));
    }

    private static boolean isWorthDisputing(Escrow escrow) {
        return escrow.isFunded()
                && !escrow.wasRuledOn()
                && !escrow.isDisputed()
                && Stream.of(ModelAccount.HELD, ModelAccount.RELEASABLE, ModelAccount.RELEASING, ModelAccount.REFUNDING)
                        .anyMatch(escrow::has);
    }

    private void checkOut(String order) {
        Provider provider = context.has(Feature.CUSTODIAN) && random.percent(75)
                ? Provider.SHKEEPER
                : random.percent(directPercent) ? Provider.MANUAL : Provider.SCANNER;
        String network = provider == Provider.SHKEEPER
                ? random.oneOf(context.networks())
                : random.oneOf(context.chains).network().name();
        boolean hasSafe =
                context.has(Feature.SECOND_CHAIN) && network.equals(Networks.BSC.name()) && random.percent(50);
        IntentRequest intent = new IntentRequest(
                order,
                random.percent(80) ? "plain" : "fancy",
                null,
                null,
                null,
                network,
                random.percent(context.has(Feature.TOKEN_CHANGES) ? 35 : 90) ? "USDT" : "USDC",
                provider,
                random.percent(10) ? null : hasSafe ? Cast.BUYERS_SAFE : Cast.REFUND_ADDRESS,
                Map.of(),
                "");
        gateway.request(
                BUYER,
                "checks out " + order + " by " + intent.provider(),
                (service, command) -> answer(service.intents().create(command, intent)));
    }

    private void pay(Escrow escrow) {
        BigDecimal asked = escrow.terms().expected().wholeTokens();
        Asset asset =
                random.percent(context.has(Feature.SECOND_CHAIN) ? 75 : 88) ? escrow.asset() : mistakenAsset(escrow);
        List<Integer> perMille = random.percent(55)
                ? List.of(1000)
                : random.oneOf(
                        List.of(List.of(500), List.of(500, 500), List.of(995), List.of(1300), List.of(1000, 1000)));
        Address sender = random.percent(88) ? Cast.BUYERS_WALLET : random.oneOf(List.of(Cast.STRANGER, Cast.OUTLAW));
        send(
                escrow,
                sender,
                perMille.stream()
                        .map(part -> asset.exactly(asked.multiply(BigDecimal.valueOf(part, 3)), "amount"))
                        .toList());
    }

    /** A deposit address is the same on every chain. Any other is paid only on its own. */
    private Asset mistakenAsset(Escrow escrow) {
        return random.oneOf(
                escrow.hasDepositAddress()
                        ? context.assets
                        : context.chainOf(escrow.asset()).network().tokens().stream()
                                .map(Token::asset)
                                .toList());
    }

    private void sprinkleDust(Escrow escrow) {
        if (!escrow.hasDepositAddress()) return;
        Money speck = random.oneOf(context.assets).units(BigInteger.valueOf(random.between(1, 1000)));
        send(escrow, Cast.STRANGER, Collections.nCopies(random.between(3, 8), speck));
    }

    private void send(Escrow escrow, Address sender, List<Money> amounts) {
        // The custodian lists one deposit for each transaction.
        if (escrow.isCustodial() && amounts.size() > 1) {
            amounts.forEach(amount -> send(escrow, sender, List.of(amount)));
            return;
        }
        Asset asset = amounts.get(0).asset();
        Blockchain chain = context.chainOf(asset);
        Address receiver = escrow.terms().rail().receiver();
        TxHash hash = chain.send(
                sender,
                amounts.stream()
                        .map(amount -> new Call.Send(sender, receiver, amount))
                        .toList());
        context.note(() -> sender + " sends " + amounts + " for " + escrow.id() + " in " + hash);
        context.hashes.add(hash);
        sentTo.computeIfAbsent(escrow.id(), first -> new ArrayList<>()).add(hash);
        if (!context.assets.contains(asset)) chain.mineToFinality();
        else if (random.percent(70)) chain.mine(1);
    }

    private void sweep(Escrow escrow) {
        if (!escrow.hasDepositAddress()) return;
        context.note(() -> "a stranger sweeps " + escrow.id());
        context.hashes.add(context.chainOf(escrow.asset())
                .send(Cast.STRANGER, List.of(WalletMoves.sweepOf(escrow, escrow.asset()))));
    }

    private void signFor(Escrow escrow) {
        gateway.request(BUYER, "signs for " + escrow.id(), (service, command) -> {
            String message = DirectPayments.claimMessage(service.orders().payment(BUYER, escrow.id()));
            String signature = MemoryChain.signature(Cast.BUYERS_WALLET, message);
            return service.hints()
                    .provePayer(command, escrow.id(), signature, List.of(Cast.BUYERS_WALLET))
                    .id();
        });
    }

    private void hint(Escrow escrow) {
        random.onOneOf(random.percent(70) ? sentTo.getOrDefault(escrow.id(), List.of()) : context.hashes, hash -> {
            boolean anonymously = random.percent(25);
            gateway.request(BUYER, "reports " + hash + " for " + escrow.id(), (service, command) -> {
                if (!anonymously) return answer(service.hints().report(command, escrow.id(), hash, null));
                service.hints().reportAnonymously("callback", escrow.id(), hash);
                return "nothing";
            });
        });
    }
}
