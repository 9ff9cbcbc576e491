package dev.holdfast.fanout.sockets;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * How far one journal has been announced, and when its latest stretches were. A commit can be announced long after it
 * was made, so its own time does not say whether a client missed it.
 */
record Place(long version, List<Stretch> recent) {
    static final Place START = new Place(0, List.of());

    /** Keeps the row within one write unit. */
    private static final int MAX_STRETCHES = 12;

    /** The commits after {@code after}, up to the next stretch, had gone out by {@code at}. */
    record Stretch(long after, Instant at) {}

    Place advancedTo(long newVersion, Instant now) {
        List<Stretch> stretches = new ArrayList<>(recent);
        stretches.add(new Stretch(version, now));
        if (stretches.size() > MAX_STRETCHES) {
            // Merging the oldest two under the later time can repeat an event, but never skip one.
            Stretch oldest = stretches.remove(0);
            stretches.set(0, new Stretch(oldest.after(), stretches.get(0).at()));
        }
        return new Place(newVersion, stretches);
    }

    /** The version up to which everything had been announced before {@code time}. */
    long versionBefore(Instant time) {
        return recent.stream()
                .filter(stretch -> !stretch.at().isBefore(time))
                .findFirst()
                .map(Stretch::after)
                .orElse(version);
    }
}
