package dev.holdfast.simulator;

import dev.holdfast.core.Holdfast;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.seller.Seller;
import dev.holdfast.core.memory.MemoryChain;
import dev.holdfast.core.memory.Networks;
import dev.holdfast.simulator.model.Circumstances;
import dev.holdfast.simulator.model.Escrow;
import dev.holdfast.simulator.model.ModelAccount;
import java.util.List;
import java.util.stream.Stream;

/** Sellers and buyers say where they want to be paid, others say it for them, and issuers freeze addresses. */
final class AddressMoves {
    private final RunContext context;
    private final SeededRandom random;
    private final Gateway gateway;

    AddressMoves(RunContext context, Gateway gateway) {
        this.context = context;
        this.random = context.random;
        this.gateway = gateway;
    }

    void register(Holdfast service) {
        for (String seller : Cast.SELLERS) {
            boolean signs = !context.has(Feature.INTERESTED_ADMINS) && random.percent(50);
            Actor admin = random.oneOf(Cast.ADMINS);
            for (String network : context.networks()) {
                if (signs && !network.equals(RunContext.UNREAD.name()))
                    prove(service, Cast.as(new Actor(seller, Actor.Role.USER)), network, homeOf(seller));
                else service.destinations().attest(Cast.as(admin), seller, network, homeOf(seller), "Known to us");
            }
        }
    }

    List<Move> moves() {
        return Stream.of(
                        List.of(context.onPayment(2, AddressMoves::lacksRefundAddress, this::stateRefundAddress)),
                        context.with(
                                Feature.ADDRESS_CHANGES,
                                context.onPayment(3, AddressMoves::owesSeller, this::changeSellersAddress),
                                context.onPayment(
                                        3,
                                        escrow ->
                                                escrow.has(ModelAccount.SURPLUS) || escrow.has(ModelAccount.REFUNDING),
                                        this::stateRefundAddress)),
                        context.with(
                                Feature.INTERESTED_ADMINS,
                                context.onPayment(1, AddressMoves::owesSeller, this::attestAccomplice)),
                        context.with(
                                Feature.FREEZES,
                                context.onPayment(
                                        4, escrow -> escrow.balances().owed().signum() > 0, this::freeze),
                                new Move(
                                        1,
                                        () -> random.onOneOf(
                                                context.model.circumstances().all(Circumstances.Frozen.class),
                                                frozen -> unfreeze(context, frozen)))))
                .flatMap(List::stream)
                .toList();
    }

    static Address homeOf(String seller) {
        return Networks.address(seller);
    }

    static void unfreeze(RunContext context, Circumstances.Frozen frozen) {
        context.note(() -> "the issuer lifts " + frozen);
        context.chainOf(frozen.asset()).unfreeze(frozen.asset(), frozen.holder());
        context.model.circumstances().end(frozen);
    }

    private static boolean owesSeller(Escrow escrow) {
        return escrow.isFunded()
                && Stream.of(ModelAccount.HELD, ModelAccount.RELEASABLE, ModelAccount.RELEASING)
                        .anyMatch(escrow::has);
    }

    private static boolean lacksRefundAddress(Escrow escrow) {
        return escrow.assetsIn(ModelAccount.SURPLUS).stream()
                .anyMatch(asset -> !escrow.canBeRefundedOn(asset.network()));
    }

    /** Naming the address that is in force calls a change off. */
    private void changeSellersAddress(Escrow escrow) {
        String seller = escrow.seller();
        String network = escrow.asset().network();
        Address address = random.percent(65) ? Networks.address(seller + "'s new") : homeOf(seller);
        if (random.percent(40) || network.equals(RunContext.UNREAD.name())) {
            attest(random.oneOf(Cast.ADMINS), escrow, address);
            return;
        }
        gateway.request(
                new Actor(seller, Actor.Role.USER),
                "proves " + address + " on " + network,
                (service, command) -> prove(service, command, network, address).id());
    }

    private static Seller prove(Holdfast service, Command command, String network, Address address) {
        String challenge = service.destinations().challenge(command.actor(), network, address);
        return service.destinations().prove(command, network, address, MemoryChain.signature(address, challenge));
    }

    private void attestAccomplice(Escrow escrow) {
        attest(Cast.admin(random.oneOf(List.of(escrow.buyer(), escrow.seller(), "ada"))), escrow, Cast.ACCOMPLICE);
    }

    private void attest(Actor admin, Escrow escrow, Address address) {
        String network = escrow.asset().network();
        gateway.request(
                admin,
                "attests " + address + " for " + escrow.seller() + " on " + network,
                (service, command) -> service.destinations()
                        .attest(command, escrow.seller(), network, address, "They rang")
                        .id());
    }

    /** A link may have leaked. */
    private void stateRefundAddress(Escrow escrow) {
        boolean byLink = random.percent(30);
        Address address =
                byLink ? Cast.ACCOMPLICE : random.oneOf(List.of(Cast.REFUND_ADDRESS, Cast.NEW_REFUND_ADDRESS));
        String network =
                random.oneOf(List.copyOf(escrow.balancesByAsset().keySet())).network();
        gateway.request(
                byLink ? new Actor(escrow.id(), Actor.Role.LINK) : Cast.BUYER,
                "wants refunds of " + escrow.id() + " on " + network + " at " + address,
                (service, command) -> service.refundAddresses()
                        .state(command, escrow.id(), address, network)
                        .id());
    }

    private void freeze(Escrow escrow) {
        Asset asset = escrow.asset();
        if (!context.assets.contains(asset)) return;
        boolean itsDeposit = escrow.hasDepositAddress() && random.percent(50);
        Address holder = itsDeposit
                ? escrow.receiver()
                : random.oneOf(List.of(
                        homeOf(escrow.seller()), homeOf(escrow.seller()), Cast.REFUND_ADDRESS, Cast.FEE_WALLET));
        context.note(() -> "the issuer of " + asset + " freezes " + holder);
        context.chainOf(asset).freeze(asset, holder);
        context.model.circumstances().begin(new Circumstances.Frozen(asset, holder));
        if (itsDeposit) context.model.holdings().endanger(asset);
    }
}
