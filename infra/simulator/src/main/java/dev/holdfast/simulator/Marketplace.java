package dev.holdfast.simulator;

import dev.holdfast.core.Holdfast;
import dev.holdfast.core.domain.order.Offer;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.simulator.model.Escrow;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Registers the orders, and sometimes changes their prices. */
final class Marketplace {
    final List<String> orders;

    private final RunContext context;
    private final SeededRandom random;
    private final Gateway gateway;

    Marketplace(RunContext context, Gateway gateway) {
        this.context = context;
        this.random = context.random;
        this.gateway = gateway;
        // One order cannot be paid with another's money unless there are two.
        boolean needsTwo = Stream.of(
                        Feature.FREEZES, Feature.TOKEN_CHANGES, Feature.WALLET_CHANGE, Feature.INTERESTED_ADMINS)
                .anyMatch(context::has);
        this.orders = IntStream.rangeClosed(1, random.between(needsTwo ? 2 : 1, 3))
                .mapToObj(number -> "order-" + number)
                .toList();
    }

    void register(Holdfast service) {
        orders.forEach(
                order -> service.intents().register(Cast.as(Cast.MARKETPLACE), order, Cast.BUYER.id(), offers(100)));
    }

    List<Move> moves() {
        return context.with(Feature.OFFER_CHANGES, context.onPayment(5, Escrow::isOpen, this::changePrice));
    }

    /** Prices repeat on purpose: equal transfers are the ones that get mixed up. */
    private static List<Offer> offers(int plainPrice) {
        return List.of(
                new Offer("plain", "sam", BigDecimal.valueOf(plainPrice), "USD"),
                new Offer("fancy", "sue", new BigDecimal("240"), "USDT"));
    }

    private void changePrice(Escrow escrow) {
        String order = OrderId.ofJournal(escrow.journal()).purchaseRequestId();
        int price = random.oneOf(List.of(100, 150));
        gateway.request(
                random.percent(70) ? Cast.MARKETPLACE : context.adminFor(escrow),
                "registers " + order + " at " + price,
                (service, command) -> service.intents()
                        .register(command, order, Cast.BUYER.id(), offers(price))
                        .id()
                        .journal());
    }
}
