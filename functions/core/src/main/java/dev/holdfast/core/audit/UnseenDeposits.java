package dev.holdfast.core.audit;

import dev.holdfast.core.Ports;
import dev.holdfast.core.chain.Chain;
import dev.holdfast.core.chain.Network;
import dev.holdfast.core.chain.Teller;
import dev.holdfast.core.chain.Token;
import dev.holdfast.core.keys.Finding;
import dev.holdfast.core.money.Asset;
import dev.holdfast.core.money.Money;
import dev.holdfast.core.order.Dust;
import dev.holdfast.core.order.Orders;
import dev.holdfast.core.order.Payment;
import dev.holdfast.core.order.Rail;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Compares what each watched deposit address has ever received with what was booked. The expiry does that only for a
 * payment that reaches its deadline open, and only on its own chain.
 */
final class UnseenDeposits {
    private final Ports ports;
    private final Orders orders;

    UnseenDeposits(Ports ports) {
        this.ports = ports;
        this.orders = new Orders(ports);
    }

    /** The poller must have booked the chain up to {@code block}. */
    void look(Chain chain, List<Payment> watched, long block) {
        Network network = chain.network();
        Set<String> reported =
                ports.keys().findings().open().stream().map(Finding::id).collect(Collectors.toSet());
        for (List<Payment> payments : watched.stream()
                .collect(Collectors.groupingBy(
                        payment -> payment.rail().teller(), LinkedHashMap::new, Collectors.toList()))
                .values()) {
            Rail rail = payments.get(0).rail();
            Teller teller = chain.teller(rail.teller());
            if (!teller.isDeployedFor(rail.escrowWallet())) continue;
            for (Token token : network.tokens()) {
                List<Teller.Deposit> deposits = teller.deposits(
                        token.asset(), payments.stream().map(Payment::id).toList(), block);
                for (int i = 0; i < payments.size(); i++)
                    compare(payments.get(i), deposits.get(i).received(), reported);
            }
        }
    }

    private void compare(Payment earlier, Money received, Set<String> reported) {
        Asset asset = received.asset();
        String id =
                Finding.idOf(Finding.Kind.MISSING_TRANSFER, earlier.id() + ":" + asset.network() + ":" + asset.token());
        boolean missing = received.exceeds(earlier.received(asset)) && received.exceeds(bookedNow(earlier, asset));
        if (missing) {
            ports.keys()
                    .findings()
                    .report(new Finding(
                            id,
                            Finding.Kind.MISSING_TRANSFER,
                            asset.network(),
                            "The deposit address received " + received
                                    + ", more than is booked; report the transaction's hash",
                            null,
                            earlier.id(),
                            ports.surroundings().now()));
        } else if (reported.contains(id)) {
            ports.keys().findings().clear(id);
        }
    }

    private Money bookedNow(Payment earlier, Asset asset) {
        Money dust =
                asset.sum(ports.keys().dustBin().totals(earlier.id()).stream().map(Dust::total));
        return orders.read(earlier.orderId())
                .payment(earlier.id())
                .received(asset)
                .plus(dust);
    }
}
