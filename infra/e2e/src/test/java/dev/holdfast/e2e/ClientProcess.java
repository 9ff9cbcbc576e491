package dev.holdfast.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** A Node.js program, and what it prints. */
final class ClientProcess implements AutoCloseable {
    private static final int PATIENCE_SECONDS = 90;

    private final Process process;
    private final List<String> printed = new CopyOnWriteArrayList<>();
    private final BlockingQueue<Optional<String>> unread = new LinkedBlockingQueue<>();
    private final Thread reader = new Thread(this::read);

    ClientProcess(Path directory, Map<String, String> environment, String... command) throws IOException {
        ProcessBuilder builder =
                new ProcessBuilder(command).directory(directory.toFile()).redirectErrorStream(true);
        builder.environment().putAll(environment);
        process = builder.start();
        reader.start();
    }

    /** Reads on to the next line that starts like this. */
    String await(String start) throws InterruptedException {
        while (true) {
            Optional<String> line =
                    requireNonNullElse(unread.poll(PATIENCE_SECONDS, TimeUnit.SECONDS), Optional.empty());
            assertThat(line)
                    .as("a line starting \"%s\" after %s", start, printed)
                    .isPresent();
            if (line.get().startsWith(start)) return line.get();
        }
    }

    /** Waits for it to end well by itself, and returns all that it printed. */
    List<String> output() throws InterruptedException {
        assertThat(process.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS))
                .as("ended after %s", printed)
                .isTrue();
        reader.join();
        assertThat(process.exitValue()).as(String.join("\n", printed)).isZero();
        return printed;
    }

    private void read() {
        try (BufferedReader lines = process.inputReader(UTF_8)) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                printed.add(line);
                unread.add(Optional.of(line));
            }
        } catch (IOException closed) {
            printed.add(closed.toString());
        }
        unread.add(Optional.empty());
    }

    @Override
    public void close() {
        process.destroyForcibly();
    }
}
