package dev.holdfast.sandbox;

import dev.holdfast.sandbox.support.AtomicFiles;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.concurrent.atomic.AtomicLong;

/** The handlers' time: the machine's, plus an offset that only grows and is kept in a file. */
final class SandboxClock implements InstantSource {
    private final Path file;
    private final AtomicLong offsetSeconds;

    SandboxClock(Path file) {
        this.file = file;
        this.offsetSeconds = new AtomicLong(Long.parseLong(AtomicFiles.readOrCreate(file, () -> "0")));
    }

    @Override
    public Instant instant() {
        return Instant.now().plusSeconds(offsetSeconds.get());
    }

    synchronized void advance(long seconds) {
        AtomicFiles.write(file, Long.toString(offsetSeconds.get() + seconds));
        offsetSeconds.addAndGet(seconds);
    }
}
