package dev.holdfast.core.port.store;

import dev.holdfast.core.domain.order.Payment;
import java.time.Instant;
import java.util.List;

/** Timed work, in one queue per kind and chain or provider. */
public interface TaskQueue {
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
