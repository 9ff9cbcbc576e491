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

    public Optional<DeliveryResult> find(Delivery delivery) {
        return table.get(
                new Table.Key(ALL, Table.Key.sortable(delivery.receivedAt()) + "." + delivery.id()),
                DeliveryResult.class);
    }

    /** Newest first, from before the position {@code cursor} if there is one. */
    public Stream<DeliveryResult> recent(Optional<String> cursor) {
        return table.query(
                        Range.between(ALL, "0", cursor.orElse(Range.LAST))
                                .newestFirst()
                                .inPagesOf(PAGE),
                        DeliveryResult.class)
                .filter(result -> !cursor.equals(Optional.of(result.position())));
    }

    public List<DeliveryResult> about(String paymentId) {
        return table.query(Range.all(partitionOf(paymentId)), DeliveryResult.class)
                .toList();
    }

    public List<DeliveryResult> waiting() {
        return table.query(Range.all(WAITING), DeliveryResult.class).toList();
    }

    public void record(DeliveryResult result, boolean wasWaiting) {
        Stream<String> partitions = Stream.of(
                        Optional.of(ALL),
                        Optional.ofNullable(result.matchedId()).map(DeliveryLog::partitionOf),
                        Optional.of(WAITING).filter(waiting -> result.isWaiting()))
                .flatMap(Optional::stream);
        table.putAll(partitions
                .map(partition -> Row.expiring(
                        new Table.Key(partition, result.position()),
                        result,
                        result.receivedAt().plus(Inbox.RETENTION)))
                .toList());
        if (wasWaiting && !result.isWaiting()) stopWaiting(result);
    }

    public void stopWaiting(DeliveryResult result) {
        table.delete(new Table.Key(WAITING, result.position()));
    }

    private static String partitionOf(String paymentId) {
        return "inbox#about#" + paymentId;
    }
}
