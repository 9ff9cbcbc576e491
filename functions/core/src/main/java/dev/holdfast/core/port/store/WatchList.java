package dev.holdfast.core.port.store;

import java.time.Instant;
import java.util.List;

/** The deposit addresses in use. */
public interface WatchList {
    /** May include entries that have run out. */
    List<Watch> addedSince(Instant since);
}
