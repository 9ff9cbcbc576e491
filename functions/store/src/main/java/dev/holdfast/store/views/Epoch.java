package dev.holdfast.store.views;

import dev.holdfast.store.dynamo.Table;
import dev.holdfast.store.dynamo.Table.Row;

/**
 * A rebuild starts a new epoch, and checkpoints and tallies of any other count as absent. That resets every total in one
 * write, while consumers keep running.
 */
record Epoch(Table table, String id) {
    private static final String FIRST = "first";

    /** The value of the epoch's row. */
    record State(boolean rebuilding) {}

    /** Another epoch has begun, so the work in hand must start again. */
    static final class Ended extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    static Epoch current(Table table) {
        return of(table, table.read(ViewKeys.EPOCH));
    }

    static Epoch of(Table table, Row row) {
        return new Epoch(table, row.memo().isEmpty() ? FIRST : row.memo());
    }

    /** For writers, so that a table has the same rows before and after a rebuild. */
    static Epoch currentOrFirst(Table table) {
        Row row = table.read(ViewKeys.EPOCH);
        if (!row.memo().isEmpty()) return of(table, row);
        table.replace(row, row(FIRST, new State(false)));
        return current(table);
    }

    static Row row(String id, State state) {
        return Row.of(ViewKeys.EPOCH, state, 1).withMemo(id);
    }

    /** A memo is the epoch's id, and after a space whatever else its row needs. */
    boolean wrote(Row row) {
        return row.memo().equals(id) || row.memo().startsWith(id + " ");
    }

    /** Like {@link #wrote}, for a caller that will overwrite any other row, which must not be of a later epoch. */
    boolean owns(Row row) {
        if (wrote(row)) return true;
        if (!row.memo().isEmpty()) requireCurrent();
        return false;
    }

    void requireCurrent() {
        if (!current(table).id.equals(id)) throw new Ended();
    }

    /** Zero for an order that has not been followed in this epoch. */
    long checkpointOf(String tag) {
        Row checkpoint = table.read(ViewKeys.checkpoint(tag));
        return owns(checkpoint) ? checkpoint.value(Checkpoint.class).version() : 0;
    }
}
