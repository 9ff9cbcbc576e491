package dev.holdfast.pages;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.zip.GZIPOutputStream;

/** A text file from {@code src/main/web}. */
record WebFile(String path, String text, String gzipBase64) {
    static WebFile read(String path) {
        try (InputStream source = WebFile.class.getResourceAsStream("/web/" + path)) {
            if (source == null) throw new IllegalStateException("A page refers to " + path + ", which is missing");
            byte[] bytes = source.readAllBytes();
            ByteArrayOutputStream compressed = new ByteArrayOutputStream();
            try (GZIPOutputStream gzip = new GZIPOutputStream(compressed)) {
                gzip.write(bytes);
            }
            return new WebFile(
                    path, new String(bytes, UTF_8), Base64.getEncoder().encodeToString(compressed.toByteArray()));
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
    }

    String mediaType() {
        return switch (path.substring(path.lastIndexOf('.') + 1)) {
            case "js" -> "text/javascript";
            case "css" -> "text/css";
            case "svg" -> "image/svg+xml";
            default -> throw new IllegalStateException("No media type is known for " + path);
        };
    }
}
