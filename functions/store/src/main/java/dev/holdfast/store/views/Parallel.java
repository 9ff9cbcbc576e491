package dev.holdfast.store.views;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** Runs calls that mostly wait for the network side by side. No thread outlives the call. */
final class Parallel {
    private static final int THREADS = 16;

    private Parallel() {}

    /** The results are in the order of the inputs. */
    static <T, R> List<R> map(List<T> inputs, Function<T, R> call) {
        if (inputs.size() < 2) return inputs.stream().map(call).toList();
        ExecutorService threads = Executors.newFixedThreadPool(Math.min(THREADS, inputs.size()));
        try {
            List<CompletableFuture<R>> calls = inputs.stream()
                    .map(input -> CompletableFuture.supplyAsync(() -> call.apply(input), threads))
                    .toList();
            return calls.stream().map(CompletableFuture::join).toList();
        } catch (CompletionException failed) {
            throw failed.getCause() instanceof RuntimeException cause ? cause : failed;
        } finally {
            threads.shutdownNow();
        }
    }

    /** For more inputs than fit in memory. {@code results} is called on the caller's thread. */
    static <T, R> void inBatches(Stream<T> inputs, Function<T, R> call, Consumer<List<R>> results) {
        Iterator<T> remaining = inputs.iterator();
        while (remaining.hasNext()) {
            List<T> batch = new ArrayList<>();
            while (batch.size() < THREADS * THREADS && remaining.hasNext()) batch.add(remaining.next());
            results.accept(map(batch, call));
        }
    }
}
