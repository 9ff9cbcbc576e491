package dev.holdfast.sandbox.support;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.function.Supplier;

public final class AtomicFiles {
    private AtomicFiles() {}

    /** Replaces a file so that no reader, and no restart after a crash, sees half of it. Only its owner may read it. */
    public static void write(Path file, String text) {
        try {
            Path folder =
                    Files.createDirectories(requireNonNull(file.toAbsolutePath().getParent()));
            Path draft = Files.createTempFile(folder, ".draft", null);
            Files.writeString(draft, text);
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The file's text, which is made and stored on first use. */
    public static String readOrCreate(Path file, Supplier<String> initial) {
        if (!Files.exists(file)) write(file, initial.get());
        try {
            return Files.readString(file).strip();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
