package dev.holdfast.core.usecase.payin;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.port.Sleeper;
import dev.holdfast.core.port.store.Leases;
import dev.holdfast.core.usecase.journal.Ids;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.random.RandomGenerator;

/**
 * Lets one of several racing intents ask the provider while the others wait for its payment, so that the buyer gets one
 * invoice. A retry after a failure reuses the payment id, under which a provider can return the invoice that it already made.
 */
public record InvoiceLeases(Leases leases, InstantSource clock, RandomGenerator random, Sleeper sleeper) {
    /** Longer than a function may run. */
    private static final Duration LEASE = Duration.ofSeconds(30);

    private static final Duration BETWEEN_LOOKS = Duration.ofMillis(250);
    private static final int MAX_LOOKS = 60;
    private static final String WAITING = "invoice_pending";

    /** One request's turn. */
    final class Turn {
        private final Map<String, Leases.Lease> held = new HashMap<>();

        /** The id of the order's next payment, for which this request alone may ask a provider. */
        String nextPaymentId(Order order) {
            return held.computeIfAbsent(
                            order.id().journal() + "#" + order.payments().size(), InvoiceLeases.this::lease)
                    .value();
        }
    }

    <T> T take(Function<Turn, T> work) {
        Turn turn = new Turn();
        boolean committed = false;
        try {
            for (int look = 1; ; look++) {
                try {
                    T result = work.apply(turn);
                    committed = true;
                    return result;
                } catch (Refusal refusal) {
                    if (!refusal.code().equals(WAITING) || look == MAX_LOOKS) throw refusal;
                    sleeper.sleep(BETWEEN_LOOKS);
                }
            }
        } finally {
            // After a commit the lease is left to run out, or a racer with a stale read would ask the provider again.
            if (!committed) turn.held.values().forEach(leases::release);
        }
    }

    private Leases.Lease lease(String name) {
        Instant now = clock.instant();
        return leases.take(name, Ids.next(random), now, now.plus(LEASE))
                .orElseThrow(
                        () -> Refusal.tryAgain(WAITING, "Another request is getting this order's invoice; try again"));
    }
}
