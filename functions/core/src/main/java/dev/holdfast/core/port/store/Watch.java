package dev.holdfast.core.port.store;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.order.PaymentRef;
import java.time.Duration;
import java.time.Instant;

/** A deposit address that the poller looks at on every chain, for blocks up to {@code until}. */
public record Watch(Address address, PaymentRef payment, Instant addedAt, Instant until) {
    /** An entry outlives its end by this much, for a poller that is still reading the blocks before it. */
    public static final Duration KEPT_AFTER_END = Duration.ofDays(14);
}
