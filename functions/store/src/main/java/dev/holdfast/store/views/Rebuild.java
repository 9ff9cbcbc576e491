package dev.holdfast.store.views;

import dev.holdfast.core.domain.journal.BrokenJournal;
import dev.holdfast.core.domain.journal.Sha256;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.usecase.audit.JournalCheck.Fault;
import dev.holdfast.store.dynamo.Storage;
import dev.holdfast.store.dynamo.Table;
import dev.holdfast.store.dynamo.Table.Row;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;

/** Recreates the views from the journal, whatever state they are in. Consumers may keep running meanwhile. */
public final class Rebuild {
    private static final int FINGERPRINT_DIGITS = 16;

    private final Storage storage;
    private final Table table;

    public Rebuild(Storage storage) {
        this.storage = storage;
        this.table = storage.viewsTable();
    }

    /**
     * What a rebuild did.
     *
     * @param broken journals that cannot be read. They keep their old rows, and are missing from the stats
     * @param forgotten where the old views knew more than the journal. This is the last record of it
     */
    public record Report(long orders, long removed, List<Fault> broken, List<Fault> forgotten) {}

    private record Restored(List<Long> fingerprints, List<Fault> faults) {}

    /** {@code epochId} must be new, and free of spaces. {@code progress} is told the number of orders done. */
    public Report run(String epochId, LongConsumer progress) {
        List<Fault> forgotten = new JournalCrossCheck(storage).views();
        Row begun = Epoch.row(epochId, new Epoch.State(true));
        table.putAll(List.of(begun));

        Set<Long> wanted = new HashSet<>();
        List<Fault> broken = new ArrayList<>();
        AtomicLong done = new AtomicLong();
        Parallel.inBatches(storage.orders().names(), this::restore, batch -> {
            batch.forEach(restored -> wanted.addAll(restored.fingerprints()));
            batch.forEach(restored -> broken.addAll(restored.faults()));
            progress.accept(done.addAndGet(batch.size()));
        });

        Epoch epoch = new Epoch(table, epochId);
        AtomicLong removed = new AtomicLong();
        Parallel.inBatches(
                table.scan(ViewKeys.PREFIX).filter(row -> !epoch.wrote(row) && !wanted.contains(fingerprint(row))),
                row -> isStray(row) && table.deleteIfUnchanged(row),
                batch -> removed.addAndGet(Collections.frequency(batch, true)));
        // If another rebuild has begun since, this fails and leaves the last word to that one.
        table.replace(begun, Epoch.row(epochId, new Epoch.State(false)));
        return new Report(done.get() - broken.size(), removed.get(), broken, forgotten);
    }

    private Restored restore(String journal) {
        try {
            List<Row> rows = new Projector(storage).restore(OrderId.ofJournal(journal));
            return new Restored(rows.stream().map(Rebuild::fingerprint).toList(), List.of());
        } catch (BrokenJournal broken) {
            return new Restored(
                    List.of(), List.of(new Fault(journal, broken.version(), String.valueOf(broken.getMessage()))));
        }
    }

    /** A row that this rebuild did not write may come from a commit since, so its journal is asked again. */
    private boolean isStray(Row row) {
        if (Epoch.current(table).wrote(row)) return false;
        Optional<OrderId> owner = row.valueIfReadable(Link.class)
                .map(Link::order)
                .or(() -> row.valueIfReadable(Checkpoint.class).map(Checkpoint::order));
        if (owner.isEmpty()) return true;
        return Pager.readIfSound(storage, owner.get())
                .filter(order -> !Projection.of(order).links().containsKey(row.key()))
                .isPresent();
    }

    /** Keeps the keys of a million rows in well under 100 MB. */
    private static long fingerprint(Row row) {
        return HexFormat.fromHexDigitsToLong(
                Sha256.ofFields(row.key().partition(), row.key().sort()), 0, FINGERPRINT_DIGITS);
    }
}
