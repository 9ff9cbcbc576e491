package dev.holdfast.fanout.outbound;

import dev.holdfast.api.events.Event;
import dev.holdfast.store.dynamo.Table;
import dev.holdfast.store.dynamo.Table.Range;
import dev.holdfast.store.dynamo.Table.Row;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The delivery log, the retries that are due, and how far each journal has been sent. */
record Deliveries(Table table) {
    private static final Duration KEPT = Duration.ofDays(30);
    private static final String DUE = "outbound-due";
    private static final Table.Key OFF_UNTIL = Table.Key.of("outbound-off-until");
    private static final int MAX_DUE = 2000;

    /** A reminder to look at a delivery. The delivery itself says whether there is anything to do. */
    record Due(String id, Instant at) {
        private Table.Key key() {
            return new Table.Key(DUE, Table.Key.sortable(at) + "#" + id);
        }
    }

    private record Checkpoint(long version) {}

    long checkpointOf(String journal) {
        return table.get(checkpointKey(journal), Checkpoint.class)
                .map(Checkpoint::version)
                .orElse(0L);
    }

    void saveCheckpoint(String journal, long version) {
        table.putIfNewer(Row.of(checkpointKey(journal), new Checkpoint(version), version));
    }

    /** The last time at which the stack was seen to have no webhook URL. */
    Instant offUntil() {
        return table.get(OFF_UNTIL, Instant.class).orElse(Instant.MIN);
    }

    void saveOffUntil(Instant time) {
        table.put(Row.of(OFF_UNTIL, time));
    }

    Optional<Delivery> find(String id) {
        return keyOf(id).flatMap(key -> table.get(key, Delivery.class));
    }

    /** False if someone else has recorded an attempt meanwhile. */
    boolean save(Delivery delivery) {
        Row row = Row.expiring(
                keyOf(delivery.id()).orElseThrow(),
                delivery,
                delivery.queuedAt().plus(KEPT));
        return table.putIfNewer(row.withRevision(delivery.attemptCount()));
    }

    void remindOf(Delivery delivery) {
        if (delivery.dueAt() == null) return;
        Due due = new Due(delivery.id(), delivery.dueAt());
        table.put(Row.of(due.key(), due));
    }

    void dismiss(Due due) {
        table.delete(due.key());
    }

    /** Longest overdue first, and no more than one run could get through. */
    List<Due> dueBy(Instant now) {
        Range range = Range.between(DUE, "0", Table.Key.sortable(now) + Range.LAST);
        return table.query(range.inPagesOf(MAX_DUE), Due.class).limit(MAX_DUE).toList();
    }

    /** Newest first, from the delivery with the id {@code from} if one is given. */
    List<Delivery> latest(Optional<String> from, Instant now, int most) {
        LocalDate oldest = dayOf(now.minus(KEPT));
        LocalDate day = dayOf(from.flatMap(Event::timeOf).filter(now::isAfter).orElse(now));
        List<Delivery> found = new ArrayList<>();
        for (; found.size() < most && !day.isBefore(oldest); day = day.minusDays(1)) {
            Range range = Range.between(partition(day), " ", from.orElse(Range.LAST));
            int wanted = most - found.size();
            table.query(range.newestFirst().inPagesOf(wanted), Delivery.class)
                    .limit(wanted)
                    .forEach(found::add);
        }
        return found;
    }

    private static Optional<Table.Key> keyOf(String id) {
        return Event.timeOf(id).map(time -> new Table.Key(partition(dayOf(time)), id));
    }

    private static LocalDate dayOf(Instant time) {
        return LocalDate.ofInstant(time, ZoneOffset.UTC);
    }

    private static String partition(LocalDate day) {
        return "outbound#" + day;
    }

    private static Table.Key checkpointKey(String journal) {
        return Table.Key.of("outbound-place#" + journal);
    }
}
