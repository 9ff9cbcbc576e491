package dev.holdfast.fanout.sockets;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * How far one journal has been announced, and when its latest batches were. A commit can be announced long after it
 * was made, so its own time does not say whether a client missed it.
 */
record BroadcastCheckpoint(long version, List<Batch> recent) {
    static final BroadcastCheckpoint START = new BroadcastCheckpoint(0, List.of());

    /** Keeps the row within one write unit. */
    private static final int MAX_BATCHES = 12;

    /** The commits after {@code after}, up to the next batch, had gone out by {@code at}. */
    record Batch(long after, Instant at) {}

    BroadcastCheckpoint advancedTo(long newVersion, Instant now) {
        List<Batch> batches = new ArrayList<>(recent);
        batches.add(new Batch(version, now));
        if (batches.size() > MAX_BATCHES) {
            // Merging the oldest two under the later time can repeat an event, but never skip one.
            Batch oldest = batches.remove(0);
            batches.set(0, new Batch(oldest.after(), batches.get(0).at()));
        }
        return new BroadcastCheckpoint(newVersion, batches);
    }

    /** The version up to which everything had been announced before {@code time}. */
    long versionBefore(Instant time) {
        return recent.stream()
                .filter(batch -> !batch.at().isBefore(time))
                .findFirst()
                .map(Batch::after)
                .orElse(version);
    }
}
