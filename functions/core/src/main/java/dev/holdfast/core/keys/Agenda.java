package dev.holdfast.core.keys;

import dev.holdfast.core.order.Payment;
import java.time.Instant;
import java.util.List;

/** The poller's open work, per chain. */
public interface Agenda {
    void add(Task task);

    /** All that are due by {@code until}, earliest first. */
    List<Task> due(Task.Kind kind, String network, Instant until);

    boolean hasAny(Task.Kind kind, String network);

    void remove(Task task);

    /**
     * For a payment that has just stopped waiting for money. Past its deadline the task stays, because the poller may
     * have reported a missing transfer, and it takes that back only when it compares the books again.
     */
    default void dropExpiry(Payment payment) {
        if (payment.updated().at().isBefore(payment.terms().expiresAt()))
            remove(Task.expiry(payment.orderId(), payment.terms()));
    }
}
