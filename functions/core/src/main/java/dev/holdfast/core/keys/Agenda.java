package dev.holdfast.core.keys;

import java.time.Instant;
import java.util.List;

/** The poller's open work, per chain. */
public interface Agenda {
    void add(Task task);

    /** All that are due by {@code until}, earliest first. */
    List<Task> due(Task.Kind kind, String network, Instant until);

    boolean hasAny(Task.Kind kind, String network);

    void remove(Task task);
}
