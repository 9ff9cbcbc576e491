package dev.holdfast.sandbox;

import dev.holdfast.sandbox.support.SandboxException;
import dev.holdfast.servers.TempFolder;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The folder that holds a sandbox's state, locked against a second sandbox. The system drops the lock on a crash. */
final class DataDirectory implements AutoCloseable {
    // Closing any channel to a file drops the whole process's lock on it, so this JVM must not open one twice.
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path path;
    private final boolean temporary;
    private final FileChannel lock;

    private DataDirectory(Path path, boolean temporary) throws IOException {
        this.path = path;
        this.temporary = temporary;
        if (!HELD.add(path)) throw inUse();
        try {
            lock = acquire();
        } catch (IOException | RuntimeException e) {
            HELD.remove(path);
            throw e;
        }
        Files.deleteIfExists(path.resolve(SandboxInfo.FILE));
    }

    static DataDirectory open(Optional<Path> chosen) {
        try {
            if (chosen.isEmpty()) return new DataDirectory(Files.createTempDirectory("holdfast-sandbox-"), true);
            if (!Files.isDirectory(chosen.get())) Files.createDirectories(chosen.get());
            return new DataDirectory(chosen.get().toRealPath(), false);
        } catch (IOException e) {
            String where = chosen.map(Path::toString).orElse("the temporary folder");
            throw new SandboxException(
                    "Cannot keep data in " + where + ": it must be a folder that you can write to.", e);
        }
    }

    private FileChannel acquire() throws IOException {
        var channel =
                FileChannel.open(path.resolve("sandbox.lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        if (channel.tryLock() != null) return channel;
        channel.close();
        throw inUse();
    }

    private SandboxException inUse() {
        return new SandboxException(
                "Another sandbox is running on " + path + ". Stop it, or choose another --data folder.");
    }

    Path path() {
        return path;
    }

    /** Where a server keeps its state, unless there is no point in keeping any. */
    Optional<Path> stateOf(String server) {
        return temporary ? Optional.empty() : Optional.of(path.resolve(server));
    }

    @Override
    public void close() throws IOException {
        lock.close();
        HELD.remove(path);
        if (temporary) TempFolder.delete(path);
    }
}
