package dev.holdfast.core.memory;

import dev.holdfast.core.domain.journal.Commit;
import dev.holdfast.core.domain.journal.History;
import dev.holdfast.core.port.store.Journal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A journal table: one item per name and version. Hashing belongs to the real adapter, so a version stands in. */
public final class MemoryJournal<F> implements Journal<F> {
    private final PortCalls port;
    private final Map<String, Map<Long, Commit<F>>> items = new LinkedHashMap<>();
    private Consumer<Commit<F>> observer = commit -> {};

    MemoryJournal(PortCalls port) {
        this.port = port;
    }

    /** The observer hears of each commit at the moment it is stored, whatever its writer is told. */
    public void observe(Consumer<Commit<F>> observer) {
        this.observer = observer;
    }

    @Override
    public History<F> read(String journal) {
        return port.read("journal.read", () -> {
            List<Commit<F>> commits =
                    List.copyOf(items.getOrDefault(journal, Map.of()).values());
            return new History<>(commits, commits.isEmpty() ? History.NO_HASH : Integer.toString(commits.size()));
        });
    }

    @Override
    public boolean append(Commit<F> commit) {
        return port.write("journal.append", () -> {
            if (isTaken(commit)) return false;
            items.computeIfAbsent(commit.journal(), name -> new TreeMap<>()).put(commit.version(), commit);
            observer.accept(commit);
            return true;
        });
    }

    @Override
    public Stream<String> names() {
        return port.read("journal.names", () -> List.copyOf(items.keySet())).stream();
    }

    private boolean isTaken(Commit<F> commit) {
        return items.getOrDefault(commit.journal(), Map.of()).containsKey(commit.version());
    }
}
