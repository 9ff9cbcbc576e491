package dev.holdfast.core.usecase.poller;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.port.store.Watch;
import dev.holdfast.core.port.store.WatchList;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.Map;

/** The watch list, kept in memory between passes and topped up with what was added since. Thread-safe. */
public final class WatchedAddresses {
    /** An entry can land this long after its date: a function's time-out, and the difference between two clocks. */
    private static final Duration LATE_WRITES = Duration.ofMinutes(3);

    private final WatchList watchList;
    private final InstantSource clock;
    private final Map<Address, Watch> known = new HashMap<>();
    private Instant readFrom = Instant.EPOCH;

    public WatchedAddresses(WatchList watchList, InstantSource clock) {
        this.watchList = watchList;
        this.clock = clock;
    }

    /** Every address that was listed before this call and is watched for blocks after {@code blockTime}. */
    synchronized Map<Address, Watch> after(Instant blockTime) {
        Instant readAt = clock.instant();
        watchList.addedSince(readFrom).forEach(watch -> known.put(watch.address(), watch));
        readFrom = readAt.minus(LATE_WRITES);
        known.values()
                .removeIf(watch -> watch.until().plus(Watch.KEPT_AFTER_END).isBefore(readAt));

        Map<Address, Watch> watched = new HashMap<>(known);
        watched.values().removeIf(watch -> watch.until().isBefore(blockTime));
        return watched;
    }
}
