package dev.holdfast.servers;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** The files of one server: kept between runs, or temporary and removed with it. */
final class ServerDirectory implements AutoCloseable {
    private static final Duration HANDOVER_LIMIT = Duration.ofSeconds(20);
    private static final String PID_FILE = "server.pid";

    private final Path path;
    private final boolean temporary;

    private ServerDirectory(Path path, boolean temporary) {
        this.path = path;
        this.temporary = temporary;
    }

    static ServerDirectory temporary() {
        try {
            return new ServerDirectory(Files.createTempDirectory("holdfast-"), true);
        } catch (IOException e) {
            throw new UncheckedIOException("Could not create a temporary directory", e);
        }
    }

    /** Waits for the directory's last server, which may still be saving its state after its JVM was killed. */
    static ServerDirectory kept(Path path) {
        try {
            var directory = new ServerDirectory(Files.createDirectories(path).toRealPath(), false);
            directory.awaitPredecessor();
            return directory;
        } catch (IOException e) {
            throw new UncheckedIOException("Could not use " + path + " for a server's state", e);
        }
    }

    Path resolve(String file) {
        return path.resolve(file);
    }

    ChildProcess launch(String name, List<String> command) {
        var process = ChildProcess.start(name, command, resolve(name + ".log"));
        try {
            Files.writeString(resolve(PID_FILE), Long.toString(process.pid()));
            return process;
        } catch (IOException e) {
            process.close();
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        if (!temporary || !Files.exists(path)) return;
        try {
            TempFolder.delete(path);
        } catch (IOException e) {
            throw new UncheckedIOException("Could not remove " + path, e);
        }
    }

    private void awaitPredecessor() throws IOException {
        String pid = Files.exists(resolve(PID_FILE)) ? Files.readString(resolve(PID_FILE)) : "";
        if (!pid.matches("\\d{1,10}")) return;
        if (!Waiting.until(HANDOVER_LIMIT, () -> !isUsedBy(Long.parseLong(pid)))) {
            throw new IllegalStateException(path + " is in use by process " + pid);
        }
    }

    /** Process ids are reused, so the process must also name this directory on its command line. */
    private boolean isUsedBy(long pid) {
        return ProcessHandle.of(pid)
                .flatMap(process -> process.info().commandLine())
                .filter(commandLine -> commandLine.contains(path.toString()))
                .isPresent();
    }
}
