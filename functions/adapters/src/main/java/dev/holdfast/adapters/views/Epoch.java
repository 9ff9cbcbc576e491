package dev.holdfast.adapters.views;

import dev.holdfast.adapters.dynamo.Items;
import dev.holdfast.adapters.dynamo.Items.Item;

/**
 * A rebuild starts a new epoch, and places and tallies of any other count as absent. That resets every total in one
 * write, while consumers keep running.
 */
record Epoch(Items items, String id) {
    private static final String FIRST = "first";

    /** The value of the epoch's row. */
    record State(boolean rebuilding) {}

    /** Another epoch has begun, so the work in hand must start again. */
    static final class Ended extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    static Epoch current(Items items) {
        return of(items, items.read(Layout.EPOCH));
    }

    static Epoch of(Items items, Item row) {
        return new Epoch(items, row.memo().isEmpty() ? FIRST : row.memo());
    }

    /** For writers, so that a table has the same rows before and after a rebuild. */
    static Epoch currentOrFirst(Items items) {
        Item row = items.read(Layout.EPOCH);
        if (!row.memo().isEmpty()) return of(items, row);
        items.replace(row, row(FIRST, new State(false)));
        return current(items);
    }

    static Item row(String id, State state) {
        return Item.of(Layout.EPOCH, state, 1).withMemo(id);
    }

    /** A memo is the epoch's id, and after a space whatever else its row needs. */
    boolean wrote(Item item) {
        return item.memo().equals(id) || item.memo().startsWith(id + " ");
    }

    /** Like {@link #wrote}, for a caller that will overwrite any other row, which must not be of a later epoch. */
    boolean owns(Item item) {
        if (wrote(item)) return true;
        if (!item.memo().isEmpty()) requireCurrent();
        return false;
    }

    void requireCurrent() {
        if (!current(items).id.equals(id)) throw new Ended();
    }

    /** Zero for an order that has not been followed in this epoch. */
    long placeOf(String tag) {
        Item place = items.read(Layout.place(tag));
        return owns(place) ? place.value(Place.class).version() : 0;
    }
}
