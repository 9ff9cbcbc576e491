package dev.holdfast.sandbox;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.sandbox.support.SandboxException;
import dev.holdfast.sandbox.support.Threads;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;

/** What a sandbox has started so far. Closing stops it all, last first, however far the start got. */
final class Closeables implements AutoCloseable {
    private final Deque<CompletableFuture<? extends AutoCloseable>> started = new ArrayDeque<>();

    synchronized <T extends AutoCloseable> T add(T part) {
        started.push(CompletableFuture.completedFuture(part));
        return part;
    }

    synchronized <T extends AutoCloseable> CompletableFuture<T> startInBackground(Supplier<T> start) {
        CompletableFuture<T> part = CompletableFuture.supplyAsync(
                start, task -> Threads.named("start").newThread(task).start());
        started.push(part);
        return part;
    }

    /** The result, or the failure as one line. */
    static <T> T await(CompletableFuture<T> part) {
        try {
            return part.join();
        } catch (CompletionException e) {
            Throwable cause = requireNonNullElse(e.getCause(), e);
            throw new SandboxException(requireNonNullElse(cause.getMessage(), cause.toString()), cause);
        }
    }

    @Override
    public synchronized void close() {
        var failures = new ArrayList<Exception>();
        while (!started.isEmpty()) {
            // One that failed to start has said so already, and holds nothing.
            AutoCloseable part = started.pop().exceptionally(failure -> null).join();
            try {
                if (part != null) part.close();
            } catch (Exception e) {
                failures.add(e);
            }
        }
        if (failures.isEmpty()) return;
        var failure = new SandboxException("The sandbox did not stop cleanly: " + failures.get(0));
        failures.forEach(failure::addSuppressed);
        throw failure;
    }
}
