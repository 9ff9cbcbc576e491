package dev.holdfast.servers;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.zip.GZIPInputStream;

/**
 * Keeps a chain across restarts. Anvil writes its state when asked to stop, which also happens when the JVM is killed.
 * Should anvil itself be killed, the last snapshot remains: about a second old while the chain is small.
 *
 * <p>Anvil's own {@code --state-interval} rewrites its only copy in place, so a badly timed kill would lose everything.
 * Here the file that is loaded is only ever replaced by a complete one.
 */
final class SavedState implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger(SavedState.class.getName());

    /** A snapshot grows with the chain, so they are spaced out to take a bounded share of its time. */
    private static final int REST_PER_UNIT_OF_WORK = 20;

    private final Path current;
    private final Path writtenOnExit;
    private final Path draft;
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor(task -> {
        var thread = new Thread(task, "chain-snapshots");
        thread.setDaemon(true);
        return thread;
    });
    private String savedHead = "";
    private long restUntilNanos = System.nanoTime();

    SavedState(ServerDirectory directory) {
        current = directory.resolve("state.json");
        writtenOnExit = directory.resolve("state-on-exit.json");
        draft = directory.resolve("state-draft.json");
        try {
            if (isComplete(writtenOnExit)) Files.move(writtenOnExit, current, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new UncheckedIOException("Could not restore the chain from " + writtenOnExit, e);
        }
    }

    List<String> anvilArguments() {
        var arguments = new ArrayList<>(List.of("--dump-state", writtenOnExit.toString()));
        if (Files.exists(current)) arguments.addAll(List.of("--load-state", current.toString()));
        return arguments;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The task reports its own failures.
    void keepSaving(JsonRpc rpc) {
        timer.scheduleWithFixedDelay(() -> snapshot(rpc), 0, 1, TimeUnit.SECONDS);
    }

    /** Waits for a snapshot in progress, which must not land after a successor has started. */
    @Override
    public void close() {
        timer.shutdown();
        try {
            if (!timer.awaitTermination(10, TimeUnit.SECONDS)) timer.shutdownNow();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void snapshot(JsonRpc rpc) {
        long start = System.nanoTime();
        if (start - restUntilNanos < 0) return;
        try {
            String head = rpc.block("latest").path("hash").asText();
            if (head.equals(savedHead)) return;
            byte[] zipped = Abi.bytes(rpc.call("anvil_dumpState").asText());
            try (var state = new GZIPInputStream(new ByteArrayInputStream(zipped))) {
                Files.copy(state, draft, StandardCopyOption.REPLACE_EXISTING);
            }
            Files.move(draft, current, StandardCopyOption.ATOMIC_MOVE);
            savedHead = head;
            restUntilNanos = start + (System.nanoTime() - start) * REST_PER_UNIT_OF_WORK;
        } catch (IOException | RuntimeException e) {
            LOG.log(System.Logger.Level.WARNING, "Could not save {0}: {1}", current, e.getMessage());
        }
    }

    private static boolean isComplete(Path json) throws IOException {
        if (!Files.exists(json)) return false;
        try (var parser = JsonRpc.JSON.createParser(json.toFile())) {
            return parser.nextToken() != null
                    && parser.skipChildren().currentToken().isStructEnd();
        } catch (JsonProcessingException cutShort) {
            return false;
        }
    }
}
