package dev.holdfast.core.usecase.audit;

import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.chain.Token;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.port.chain.DepositReadings;
import dev.holdfast.core.port.chain.Teller;
import dev.holdfast.core.port.store.Findings;
import dev.holdfast.core.usecase.journal.Orders;
import dev.holdfast.core.usecase.poller.DepositCheck;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Compares what each watched deposit address has ever received with what was booked. The expiry does that only for a
 * payment that reaches its deadline open, and only on its own chain.
 */
public record UnseenDeposits(
        Orders orders, DepositCheck depositCheck, Findings findings, InstantSource clock, Duration watchPeriod) {
    boolean isWatched(Payment payment) {
        return payment.rail().hasDepositAddress()
                && clock.instant().isBefore(payment.terms().expiresAt().plus(watchPeriod));
    }

    /** The poller must have booked the chain up to the block of the readings. */
    void look(Network network, List<Payment> watched, DepositReadings readings) {
        Set<String> reported = findings.open().stream().map(Finding::id).collect(Collectors.toSet());
        for (Token token : network.tokens()) {
            Map<String, Teller.Deposit> deposits = readings.readWhereDeployed(token.asset(), watched);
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
        boolean missing = received.exceeds(earlier.received(asset))
                && !depositCheck.isAccountedFor(orders.reread(earlier), List.of(received), List.of());
        if (missing) {
            findings.report(new Finding(
                    id,
                    Finding.Kind.MISSING_TRANSFER,
                    asset.network(),
                    "The deposit address received " + received + ", more than is booked; report the transaction's hash",
                    null,
                    earlier.id(),
                    clock.instant()));
        } else if (reported.contains(id)) {
            findings.clear(id);
        }
    }
}
