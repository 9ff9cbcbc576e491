package dev.holdfast.adapters.views;

import dev.holdfast.adapters.dynamo.Items;
import dev.holdfast.adapters.dynamo.Items.Item;
import dev.holdfast.adapters.dynamo.Storage;
import dev.holdfast.core.domain.journal.History;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.port.store.Journal;
import java.util.List;
import java.util.Optional;

/**
 * Makes the views agree with one order's journal: its own rows first, then the tallies, and last its place, so that a
 * crash at any point is finished by the next attempt. Writers may overlap. Whoever finds the place moved under it may
 * have written stale rows, and goes over the order's whole history again.
 */
public final class Projector {
    private static final int MAX_ATTEMPTS = 16;

    private final Journal<OrderFact> journal;
    private final Items items;

    public Projector(Storage storage) {
        this.journal = storage.orders();
        this.items = storage.viewsTable().items();
    }

    private enum Mode {
        /** Writes what changed since the place. */
        FOLLOW,
        /** Writes or deletes every row that the order ever had. */
        REPAIR,
        /** Overwrites the order's rows, whatever they hold. */
        RESTORE
    }

    /** The views had reached version {@code from}, and now agree with {@code history}. */
    public record Followed(long from, History<OrderFact> history) {}

    private record Done(Followed followed, List<Item> rows) {}

    /** Safe to repeat. */
    public Followed catchUp(OrderId order) {
        return run(order, Mode.FOLLOW).followed();
    }

    /** The rows that are an order's own, without reading or writing any. */
    public static List<Item> rowsOf(OrderId order, History<OrderFact> history) {
        return Timeline.of(order, history, 0).newRows();
    }

    /** For a rebuild, which removes strays itself. Returns the rows that the order should have. */
    List<Item> restore(OrderId order) {
        return run(order, Mode.RESTORE).rows();
    }

    private Done run(OrderId order, Mode first) {
        for (int attempt = 1; attempt <= MAX_ATTEMPTS; attempt++) {
            try {
                Optional<Done> done = tryOnce(order, attempt == 1 ? first : Mode.REPAIR);
                if (done.isPresent()) return done.get();
            } catch (Epoch.Ended ended) {
                continue;
            }
            Backoff.after(attempt);
        }
        throw new IllegalStateException("Too many writers contend for the views of " + order.journal());
    }

    private Optional<Done> tryOnce(OrderId order, Mode mode) {
        Epoch epoch = Epoch.currentOrFirst(items);
        Item stored = items.read(Layout.place(Layout.tag(order)));
        Optional<Place> place = epoch.owns(stored) ? Optional.of(stored.value(Place.class)) : Optional.empty();
        History<OrderFact> history = journal.read(order.journal());
        place.flatMap(seen -> seen.faultIn(history)).ifPresent(fault -> {
            throw new IllegalStateException(fault.message());
        });

        Followed progress = new Followed(place.map(Place::version).orElse(0L), history);
        long followed = mode == Mode.FOLLOW ? progress.from() : 0;
        if (followed == history.version()) return Optional.of(new Done(progress, List.of()));
        Timeline timeline = Timeline.of(order, history, followed);
        List<Item> rows = timeline.newRows();
        // New rows go in before old ones go out, so that a payment is never in no list.
        if (mode == Mode.RESTORE) {
            items.overwrite(rows);
        } else {
            rows.forEach(items::putIfNewer);
            timeline.goneRows().forEach(key -> items.deleteIfOlder(key, timeline.head()));
        }
        Tallies tallies = new Tallies(epoch);
        timeline.changedTallies().forEach(key -> tallies.bringUpToDate(key, timeline));

        long turn = place.isPresent() ? stored.revision() + 1 : 1;
        Item next = Item.of(stored.key(), new Place(order, history.version(), history.headHash()), turn);
        if (!items.replace(stored, next.withMemo(epoch.id()))) return Optional.empty();
        // A rebuild that began meanwhile may have listed the journals before this one existed.
        epoch.requireCurrent();
        return Optional.of(new Done(progress, rows));
    }
}
