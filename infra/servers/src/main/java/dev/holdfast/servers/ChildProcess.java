package dev.holdfast.servers;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A server process that logs to a file and never outlives this JVM. */
public final class ChildProcess implements AutoCloseable {
    private static final Duration START_LIMIT = Duration.ofSeconds(60);
    private static final int GRACE_SECONDS = 15;
    private static final int LOG_LINES_IN_ERRORS = 5;

    /**
     * The shell leaves a watcher behind and then becomes the server. The watcher waits for the end of standard input,
     * a pipe that the kernel closes however the JVM ends. A shutdown hook would not run after SIGKILL.
     */
    private static final String WATCHED = """
            exec 3<&0
            (
              trap '' HUP INT TERM
              read -r _ <&3
              kill $$ || exit
              for _ in $(seq %d); do sleep 1; kill -0 $$ || exit; done
              kill -9 $$
            ) >/dev/null 2>&1 &
            exec "$@" </dev/null 3<&-
            """.formatted(GRACE_SECONDS);

    private final String name;
    private final Process process;
    private final Path log;

    private ChildProcess(String name, Process process, Path log) {
        this.name = name;
        this.process = process;
        this.log = log;
    }

    /** Starts {@code command}, with both of its output streams replacing the file {@code log}. */
    public static ChildProcess start(String name, List<String> command, Path log) {
        var watched = new ArrayList<>(List.of("/bin/sh", "-c", WATCHED, name));
        watched.addAll(command);
        try {
            Files.createDirectories(log.toAbsolutePath().getParent());
            var builder = new ProcessBuilder(watched).redirectErrorStream(true).redirectOutput(log.toFile());
            return new ChildProcess(name, builder.start(), log);
        } catch (IOException e) {
            throw new UncheckedIOException("Could not start " + name, e);
        }
    }

    /** Waits for the log to match, and returns the pattern's first group. Stops the process if it never does. */
    public String awaitOutput(Pattern pattern) {
        Optional<String> found = Waiting.forValue(START_LIMIT, () -> {
            boolean alive = process.isAlive();
            Matcher matcher = pattern.matcher(output());
            if (matcher.find()) return Optional.of(matcher.group(1));
            if (!alive) throw failure("exited with status " + process.exitValue());
            return Optional.empty();
        });
        if (found.isPresent()) return found.get();
        close();
        throw failure("was not ready within " + START_LIMIT.toSeconds() + " seconds");
    }

    public long pid() {
        return process.pid();
    }

    public boolean isAlive() {
        return process.isAlive();
    }

    /** Asks the process to stop, gives it time to save its state, and then kills it. */
    @Override
    public void close() {
        // Process.destroy() would also close the pipe, and the watcher would send a second signal.
        process.toHandle().destroy();
        try {
            if (!process.waitFor(GRACE_SECONDS, TimeUnit.SECONDS))
                process.destroyForcibly().waitFor();
        } catch (InterruptedException e) {
            process.destroyForcibly();
            Thread.currentThread().interrupt();
        }
    }

    private String output() {
        try {
            return new String(Files.readAllBytes(log), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private IllegalStateException failure(String what) {
        List<String> lines = output().lines().filter(line -> !line.isBlank()).toList();
        List<String> last = lines.subList(Math.max(0, lines.size() - LOG_LINES_IN_ERRORS), lines.size());
        return new IllegalStateException("%s %s: %s".formatted(name, what, String.join(" | ", last)));
    }
}
