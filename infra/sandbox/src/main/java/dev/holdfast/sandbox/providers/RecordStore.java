package dev.holdfast.sandbox.providers;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.holdfast.sandbox.support.AtomicFiles;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.support.SandboxException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Predicate;

/** Records in the order of their arrival, saved to a file at every change. */
public final class RecordStore<T> {
    private final Optional<Path> file;
    private final List<T> items = new ArrayList<>();

    RecordStore(Optional<Path> file, Class<T> type) {
        this.file = file;
        if (file.filter(Files::exists).isEmpty()) return;
        try {
            items.addAll(Json.MAPPER
                    .readerForListOf(type)
                    .<List<T>>readValue(file.get().toFile()));
        } catch (IOException e) {
            throw new SandboxException("Cannot read " + file.get() + ". Restore it, or delete the data folder.", e);
        }
    }

    public synchronized List<T> all() {
        return List.copyOf(items);
    }

    public synchronized List<T> where(Predicate<T> wanted) {
        return items.stream().filter(wanted).toList();
    }

    public synchronized Optional<T> find(Predicate<T> wanted) {
        return items.stream().filter(wanted).findFirst();
    }

    /** Adds the item that is made from the next number, counting from 1. */
    public synchronized T addNumbered(IntFunction<T> make) {
        T item = make.apply(items.size() + 1);
        add(item);
        return item;
    }

    public synchronized void add(T item) {
        items.add(item);
        save();
    }

    public synchronized void replace(T old, T changed) {
        items.set(items.indexOf(old), changed);
        save();
    }

    private void save() {
        file.ifPresent(path -> AtomicFiles.write(path, new String(Json.bytes(items), UTF_8)));
    }
}
