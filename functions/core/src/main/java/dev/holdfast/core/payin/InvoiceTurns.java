package dev.holdfast.core.payin;

import dev.holdfast.core.Ports;
import dev.holdfast.core.Refusal;
import dev.holdfast.core.journal.Surroundings;
import dev.holdfast.core.keys.Marks;
import dev.holdfast.core.order.Order;
import dev.holdfast.core.order.Terms;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Lets one of several racing intents ask the provider while the others wait for its payment, so that the buyer gets one
 * invoice. A retry after a failure reuses the payment id, under which SHKeeper returns the invoice that it already made.
 */
final class InvoiceTurns {
    /** Longer than a function may run. */
    private static final Duration LEASE = Duration.ofSeconds(30);

    private static final Duration BETWEEN_LOOKS = Duration.ofMillis(250);
    private static final int MAX_LOOKS = 60;
    private static final String WAITING = "invoice_pending";

    private final Marks marks;
    private final Surroundings surroundings;

    InvoiceTurns(Ports ports) {
        this.marks = ports.keys().marks();
        this.surroundings = ports.surroundings();
    }

    /** One request's turn. It keeps what the provider answered, since a lost race decides again. */
    final class Turn {
        private final List<Marks.Lease> held = new ArrayList<>();
        private final Map<List<Object>, Terms> made = new HashMap<>();

        Terms terms(Order order, NewTerms.Choice choice, Function<String, Terms> makeFor) {
            String slot = order.id().journal() + "#" + order.payments().size();
            return made.computeIfAbsent(
                    List.of(slot, choice), key -> makeFor.apply(lease(slot).value()));
        }

        private Marks.Lease lease(String slot) {
            return held.stream()
                    .filter(lease -> lease.name().equals(slot))
                    .findFirst()
                    .orElseGet(() -> {
                        Instant now = surroundings.now();
                        Marks.Lease lease = marks.take(slot, surroundings.newId(), now, now.plus(LEASE))
                                .orElseThrow(() -> Refusal.tryAgain(
                                        WAITING, "Another request is getting this order's invoice; try again"));
                        held.add(lease);
                        return lease;
                    });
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
                    surroundings.pause(BETWEEN_LOOKS);
                }
            }
        } finally {
            // After a commit the lease is left to run out, or a racer with a stale read would ask the provider again.
            if (!committed) turn.held.forEach(marks::release);
        }
    }
}
