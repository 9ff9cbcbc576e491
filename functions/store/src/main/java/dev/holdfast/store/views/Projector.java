package dev.holdfast.store.views;

import dev.holdfast.core.domain.journal.History;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.port.store.Journal;
import dev.holdfast.store.dynamo.Storage;
import dev.holdfast.store.dynamo.Table;
import dev.holdfast.store.dynamo.Table.Row;
import java.util.List;
import java.util.Optional;

/**
 * Makes the views agree with one order's journal: its own rows first, then the tallies, and last its checkpoint, so that a
 * crash at any point is finished by the next attempt. Writers may overlap. Whoever finds the checkpoint moved under it may
 * have written stale rows, and goes over the order's whole history again.
 */
public final class Projector {
    private static final int MAX_ATTEMPTS = 16;

    private final Journal<OrderFact> journal;
    private final Table table;

    public Projector(Storage storage) {
        this.journal = storage.orders();
        this.table = storage.viewsTable();
    }

    private enum Mode {
        /** Writes what changed since the checkpoint. */
        FOLLOW,
        /** Writes or deletes every row that the order ever had. */
        REPAIR,
        /** Overwrites the order's rows, whatever they hold. */
        RESTORE
    }

    /** The views had reached version {@code from}, and now agree with {@code history} by having {@code newRows}. */
    public record Result(long from, History<OrderFact> history, List<Row> newRows) {}

    /** Safe to repeat. */
    public Result catchUp(OrderId order) {
        return run(order, Mode.FOLLOW);
    }

    /** The rows that are an order's own, without reading or writing any. */
    public static List<Row> rowsOf(OrderId order, History<OrderFact> history) {
        return ProjectionHistory.of(order, history, 0).newRows();
    }

    /** For a rebuild, which removes strays itself. Returns the rows that the order should have. */
    List<Row> restore(OrderId order) {
        return run(order, Mode.RESTORE).newRows();
    }

    private Result run(OrderId order, Mode first) {
        for (int attempt = 1; attempt <= MAX_ATTEMPTS; attempt++) {
            try {
                Optional<Result> done = tryOnce(order, attempt == 1 ? first : Mode.REPAIR);
                if (done.isPresent()) return done.get();
            } catch (Epoch.Ended ended) {
                continue;
            }
            Backoff.after(attempt);
        }
        throw new IllegalStateException("Too many writers contend for the views of " + order.journal());
    }

    private Optional<Result> tryOnce(OrderId order, Mode mode) {
        Epoch epoch = Epoch.currentOrFirst(table);
        Row stored = table.read(ViewKeys.checkpoint(ViewKeys.tag(order)));
        Optional<Checkpoint> checkpoint =
                epoch.owns(stored) ? Optional.of(stored.value(Checkpoint.class)) : Optional.empty();
        History<OrderFact> history = journal.read(order.journal());
        checkpoint.flatMap(seen -> seen.faultIn(history)).ifPresent(fault -> {
            throw new IllegalStateException(fault.message());
        });

        long from = checkpoint.map(Checkpoint::version).orElse(0L);
        long followed = mode == Mode.FOLLOW ? from : 0;
        if (followed == history.version()) return Optional.of(new Result(from, history, List.of()));
        ProjectionHistory projections = ProjectionHistory.of(order, history, followed);
        List<Row> rows = projections.newRows();
        // New rows go in before old ones go out, so that a payment is never in no list.
        if (mode == Mode.RESTORE) {
            table.putAll(rows);
        } else {
            rows.forEach(table::putIfNewer);
            projections.goneRows().forEach(key -> table.deleteIfOlder(key, projections.head()));
        }
        Tallies tallies = new Tallies(epoch);
        projections.changedTallies().forEach(key -> tallies.bringUpToDate(key, projections));

        long turn = checkpoint.isPresent() ? stored.revision() + 1 : 1;
        Row next = Row.of(stored.key(), new Checkpoint(order, history.version(), history.headHash()), turn);
        if (!table.replace(stored, next.withMemo(epoch.id()))) return Optional.empty();
        // A rebuild that began meanwhile may have listed the journals before this one existed.
        epoch.requireCurrent();
        return Optional.of(new Result(from, history, rows));
    }
}
