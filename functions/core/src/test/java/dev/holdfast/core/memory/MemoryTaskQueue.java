package dev.holdfast.core.memory;

import dev.holdfast.core.port.store.Task;
import dev.holdfast.core.port.store.TaskQueue;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

final class MemoryTaskQueue implements TaskQueue {
    private final PortCalls port;
    private final Set<Task> tasks = new LinkedHashSet<>();

    MemoryTaskQueue(PortCalls port) {
        this.port = port;
    }

    @Override
    public void add(Task task) {
        port.run("tasks.add", () -> tasks.add(task));
    }

    @Override
    public List<Task> due(Task.Kind kind, String network, Instant until) {
        return port.read(
                "tasks.due",
                () -> of(kind, network)
                        .filter(task -> !task.due().isAfter(until))
                        .sorted(Comparator.comparing(Task::due))
                        .toList());
    }

    @Override
    public boolean hasAny(Task.Kind kind, String network) {
        return port.read("tasks.hasAny", () -> of(kind, network).findAny().isPresent());
    }

    @Override
    public void remove(Task task) {
        port.run("tasks.remove", () -> tasks.remove(task));
    }

    List<Task> all() {
        return List.copyOf(tasks);
    }

    private Stream<Task> of(Task.Kind kind, String network) {
        return tasks.stream()
                .filter(task -> task.kind() == kind && task.network().equals(network));
    }
}
