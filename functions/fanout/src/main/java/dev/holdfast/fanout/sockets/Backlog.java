package dev.holdfast.fanout.sockets;

import dev.holdfast.api.events.Event;
import dev.holdfast.store.dynamo.Table;
import dev.holdfast.store.dynamo.Table.Range;
import dev.holdfast.store.dynamo.Table.Row;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;

/** What was announced when. It holds only pointers: the events themselves are derived from the journal again. */
record Backlog(Table table) {
    static final Duration KEPT = Duration.ofHours(24);

    /** A journal had news for a channel. Entries sort by {@code position}, which begins with the time. */
    record Entry(String position, String journal) {}

    BroadcastCheckpoint checkpointOf(String journal) {
        return table.get(checkpointKey(journal), BroadcastCheckpoint.class).orElse(BroadcastCheckpoint.START);
    }

    void save(String journal, BroadcastCheckpoint checkpoint) {
        table.putIfNewer(Row.of(checkpointKey(journal), checkpoint, checkpoint.version()));
    }

    void note(Collection<String> channels, String journal, Instant now) {
        Entry entry = new Entry(positionAt(now) + "-" + Event.streamOf(journal), journal);
        table.putAll(channels.stream()
                .map(channel ->
                        Row.expiring(new Table.Key(partition(channel), entry.position()), entry, now.plus(KEPT)))
                .toList());
    }

    /** The first entries of these channels from a position on, oldest first. */
    List<Entry> from(String position, List<String> channels, int most) {
        return channels.stream()
                .map(channel ->
                        Range.between(partition(channel), position, Range.LAST).inPagesOf(most))
                .flatMap(range -> table.query(range, Entry.class).limit(most))
                .distinct()
                .sorted(Comparator.comparing(Entry::position))
                .limit(most)
                .toList();
    }

    static String positionAt(Instant time) {
        return Table.Key.sortable(time);
    }

    private static Table.Key checkpointKey(String journal) {
        return Table.Key.of("socket-place#" + journal);
    }

    private static String partition(String channel) {
        return "socket-backlog#" + channel;
    }
}
