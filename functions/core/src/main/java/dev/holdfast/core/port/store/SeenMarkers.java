package dev.holdfast.core.port.store;

import java.time.Instant;

/** Short-lived notes that something was seen. Losing one costs time, never money. */
public interface SeenMarkers {
    /** When {@code name} was first marked, which is {@code now} the first time. */
    Instant firstSeen(String name, Instant now);

    boolean isSeen(String name);
}
