package dev.holdfast.sandbox.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;

/** A file of JSON lines. Each line is written at once, so a killed sandbox leaves its last words behind. */
public final class Log implements AutoCloseable {
    private final PrintStream out;

    public Log(Path file) {
        try {
            Files.createDirectories(requireNonNull(file.toAbsolutePath().getParent()));
            OutputStream stream = Files.newOutputStream(file, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
            out = new PrintStream(stream, true, UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public void line(String text) {
        out.println(text.stripTrailing());
    }

    /** Like Lambda's REPORT line, with the duration rounded up as it is billed. */
    public void report(String function, Duration took, int memoryMb) {
        line(Json.object()
                .put("report", function)
                .put("billedMillis", took.plusNanos(999_999).toMillis())
                .put("memoryMb", memoryMb)
                .toString());
    }

    /** What the platform has to say about a function or an event source. */
    public void problem(String source, String message) {
        line(entry(source, message).toString());
    }

    public void problem(String source, String message, Throwable cause) {
        var trace = new StringWriter();
        cause.printStackTrace(new PrintWriter(trace));
        line(entry(source, message).put("stackTrace", trace.toString()).toString());
    }

    private static ObjectNode entry(String source, String message) {
        return Json.object()
                .put("time", Instant.now().toString())
                .put("level", "ERROR")
                .put("sandbox", source)
                .put("message", message);
    }

    @Override
    public void close() {
        out.close();
    }
}
