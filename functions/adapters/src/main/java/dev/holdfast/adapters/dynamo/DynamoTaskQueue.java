package dev.holdfast.adapters.dynamo;

import dev.holdfast.adapters.dynamo.Table.Range;
import dev.holdfast.core.port.store.Task;
import dev.holdfast.core.port.store.TaskQueue;
import java.time.Instant;
import java.util.List;

/** One partition per kind of task and chain, sorted by when it is due. */
record DynamoTaskQueue(Table table) implements TaskQueue {
    static Table.Row row(Task task) {
        return Table.Row.of(key(task), task);
    }

    @Override
    public void add(Task task) {
        table.put(row(task));
    }

    @Override
    public List<Task> due(Task.Kind kind, String network, Instant until) {
        return table.query(
                        Range.between(partition(kind, network), "0", Table.Key.sortable(until) + Range.LAST),
                        Task.class)
                .toList();
    }

    @Override
    public boolean hasAny(Task.Kind kind, String network) {
        return table.query(Range.all(partition(kind, network)).inPagesOf(1), Task.class)
                .findFirst()
                .isPresent();
    }

    @Override
    public void remove(Task task) {
        table.delete(key(task));
    }

    private static Table.Key key(Task task) {
        return new Table.Key(
                partition(task.kind(), task.network()),
                Table.Key.sortable(task.due()) + "#" + task.subject()
                        + (task.txHash() == null ? "" : "#" + task.txHash()));
    }

    private static String partition(Task.Kind kind, String network) {
        return "agenda#" + kind + "#" + network;
    }
}
