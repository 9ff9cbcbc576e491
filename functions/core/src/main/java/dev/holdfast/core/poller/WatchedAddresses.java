package dev.holdfast.core.poller;

import dev.holdfast.core.Ports;
import dev.holdfast.core.chain.Address;
import dev.holdfast.core.journal.Surroundings;
import dev.holdfast.core.keys.Watch;
import dev.holdfast.core.keys.WatchList;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;

/** The watch list, kept in memory between passes and topped up with what was added since. Thread-safe. */
public final class WatchedAddresses {
    /** An entry can land this long after its date: a function's time-out, and the difference between two clocks. */
    private static final Duration LATE_WRITES = Duration.ofMinutes(3);

    private final WatchList watchList;
    private final Surroundings surroundings;
    private final Map<Address, Watch> known = new HashMap<>();
    private Instant readFrom = Instant.EPOCH;

    public WatchedAddresses(Ports ports) {
        this.watchList = ports.keys().watchList();
        this.surroundings = ports.surroundings();
    }

    /** Every address that was listed before this call and is watched for blocks after {@code blockTime}. */
    synchronized Map<Address, Watch> after(Instant blockTime) {
        Instant readAt = surroundings.now();
        watchList.addedSince(readFrom).forEach(watch -> known.put(watch.address(), watch));
        readFrom = readAt.minus(LATE_WRITES);
        known.values()
                .removeIf(watch -> watch.until().plus(Watch.KEPT_AFTER_END).isBefore(readAt));

        Map<Address, Watch> watched = new HashMap<>(known);
        watched.values().removeIf(watch -> watch.until().isBefore(blockTime));
        return watched;
    }
}
