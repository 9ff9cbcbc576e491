package dev.holdfast.core.port.store;

import dev.holdfast.core.domain.chain.Cursor;
import dev.holdfast.core.domain.chain.Tip;
import java.time.Instant;
import java.util.Optional;

/** One cursor per chain, and the lease that says which poller run keeps polling it. */
public interface Cursors {
    Optional<Cursor> find(String network);

    /** Stores {@code first} unless the chain has a cursor, and returns whichever it has now. */
    Cursor start(String network, Cursor first);

    /** Does nothing if the stored cursor is as far or further, since runs may overlap. */
    void advance(String network, Cursor cursor);

    Optional<PollerLease> pollerLease(String network);

    void store(String network, PollerLease pollerLease);

    default Cursor findOrStart(String network, Tip tip) {
        return find(network).orElseGet(() -> start(network, Cursor.startingAfter(tip.finalized())));
    }

    /** Only saves RPC calls: nothing goes wrong if two runs both think that they hold it. */
    record PollerLease(String runId, Instant until) {}
}
