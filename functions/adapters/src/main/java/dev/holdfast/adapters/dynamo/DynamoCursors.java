package dev.holdfast.adapters.dynamo;

import dev.holdfast.core.keys.Cursor;
import dev.holdfast.core.keys.Cursors;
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
        table.putIfNewer(Table.Row.of(cursorKey(network), cursor), cursor.block());
    }

    @Override
    public Optional<Baton> baton(String network) {
        return table.get(batonKey(network), Baton.class);
    }

    @Override
    public void pass(String network, Baton baton) {
        table.put(Table.Row.of(batonKey(network), baton));
    }

    private static Table.Key cursorKey(String network) {
        return Table.Key.of("cursor#" + network);
    }

    private static Table.Key batonKey(String network) {
        return Table.Key.of("baton#" + network);
    }
}
