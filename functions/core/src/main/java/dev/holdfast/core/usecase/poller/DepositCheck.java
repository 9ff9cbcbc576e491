package dev.holdfast.core.usecase.poller;

import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Dust;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.port.store.DustStore;
import java.util.List;
import java.util.stream.Stream;

/** Compares a deposit address with its payment's books, for the expiry and for the audit. */
public record DepositCheck(DustStore dustStore) {

    /**
     * Whether all that the Teller counts as {@code received} is booked, set aside as dust, or among the {@code
     * unfinal}.
     */
    public boolean isAccountedFor(Payment payment, List<Money> received, List<Transfer> unfinal) {
        List<Money> unbooked = received.stream()
                .map(total -> total.above(payment.received(total.asset())))
                .filter(Money::isPositive)
                .toList();
        if (unbooked.isEmpty()) return true;
        List<Money> known = Stream.concat(
                        dustStore.totals(payment.id()).stream().map(Dust::total),
                        unfinal.stream().map(Transfer::amount))
                .toList();
        return unbooked.stream()
                .allMatch(amount -> amount.asset().sum(known.stream()).covers(amount));
    }
}
