package dev.holdfast.core.audit;

import dev.holdfast.core.Ports;
import dev.holdfast.core.chain.Network;
import dev.holdfast.core.chain.Teller;
import dev.holdfast.core.chain.Token;
import dev.holdfast.core.keys.Finding;
import dev.holdfast.core.money.Asset;
import dev.holdfast.core.money.Money;
import dev.holdfast.core.order.Dust;
import dev.holdfast.core.order.Orders;
import dev.holdfast.core.order.Payment;
import java.util.List;
import java.util.Map;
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

    /** The poller must have booked the chain up to the block of the readings. */
    void look(Network network, List<Payment> watched, DepositReadings readings) {
        Set<String> reported =
                ports.keys().findings().open().stream().map(Finding::id).collect(Collectors.toSet());
        for (Token token : network.tokens()) {
            Map<String, Teller.Deposit> deposits = readings.read(token.asset(), watched);
            for (Payment payment : watched) {
                Teller.Deposit deposit = deposits.get(payment.id());
                if (deposit != null) compare(payment, deposit.received(), reported);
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
