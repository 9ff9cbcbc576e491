package dev.holdfast.store.dynamo;

import dev.holdfast.core.domain.chain.Cursor;
import dev.holdfast.core.port.store.Cursors;
import java.util.Optional;

/** A cursor's block number is its row's revision, so it can only move forward. */
record DynamoCursors(Table table) implements Cursors {
    @Override
    public Optional<Cursor> find(String network) {
        return table.get(cursorKey(network), Cursor.class);
    }

    @Override
    public Cursor start(String network, Cursor first) {
        return table.claim(Table.Row.of(cursorKey(network), first), Cursor.class);
    }

    @Override
    public void advance(String network, Cursor cursor) {
        table.putIfNewer(Table.Row.of(cursorKey(network), cursor, cursor.block()));
    }

    @Override
    public Optional<PollerLease> pollerLease(String network) {
        return table.get(pollerLeaseKey(network), PollerLease.class);
    }

    @Override
    public void store(String network, PollerLease pollerLease) {
        table.put(Table.Row.of(pollerLeaseKey(network), pollerLease));
    }

    private static Table.Key cursorKey(String network) {
        return Table.Key.of("cursor#" + network);
    }

    /** The prefix is stored, so it keeps its first name. */
    private static Table.Key pollerLeaseKey(String network) {
        return Table.Key.of("baton#" + network);
    }
}
