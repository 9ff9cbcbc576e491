package dev.holdfast.store.inbox;

import dev.holdfast.store.dynamo.Table;
import dev.holdfast.store.dynamo.Table.Range;
import dev.holdfast.store.dynamo.Table.Row;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Outcomes of deliveries: all of them by time, those of one payment, and those that wait to be tried again. */
public record DeliveryLog(Table table) {
    private static final String ALL = "inbox#all";
    private static final String WAITING = "inbox#waiting";
    private static final int PAGE = 200;

    public Optional<Handled> find(Delivery delivery) {
        return table.get(
                new Table.Key(ALL, Table.Key.sortable(delivery.receivedAt()) + "." + delivery.id()), Handled.class);
    }

    /** Newest first, from before the position {@code cursor} if there is one. */
    public Stream<Handled> recent(Optional<String> cursor) {
        return table.query(
                        Range.between(ALL, "0", cursor.orElse(Range.LAST))
                                .newestFirst()
                                .inPagesOf(PAGE),
                        Handled.class)
                .filter(handled -> !cursor.equals(Optional.of(handled.position())));
    }

    public List<Handled> about(String paymentId) {
        return table.query(Range.all(partitionOf(paymentId)), Handled.class).toList();
    }

    public List<Handled> waiting() {
        return table.query(Range.all(WAITING), Handled.class).toList();
    }

    public void record(Handled handled, boolean wasWaiting) {
        Stream<String> partitions = Stream.of(
                        Optional.of(ALL),
                        Optional.ofNullable(handled.matchedId()).map(DeliveryLog::partitionOf),
                        Optional.of(WAITING).filter(waiting -> handled.isWaiting()))
                .flatMap(Optional::stream);
        table.putAll(partitions
                .map(partition -> Row.expiring(
                        new Table.Key(partition, handled.position()),
                        handled,
                        handled.receivedAt().plus(Inbox.RETENTION)))
                .toList());
        if (wasWaiting && !handled.isWaiting()) stopWaiting(handled);
    }

    public void stopWaiting(Handled handled) {
        table.delete(new Table.Key(WAITING, handled.position()));
    }

    private static String partitionOf(String paymentId) {
        return "inbox#about#" + paymentId;
    }
}
