package dev.holdfast.importer;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;

/** Holds records on disk until their order's turn comes. The file is its owner's alone, and goes with the process. */
final class Spool implements Closeable {
    private final FileChannel file;
    private long size;

    /** Where one record is. */
    record Location(long offset, int length) {}

    Spool() throws IOException {
        file = FileChannel.open(
                Files.createTempFile("holdfast-import", null),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
    }

    Location add(String text) throws IOException {
        ByteBuffer bytes = UTF_8.encode(text);
        Location location = new Location(size, bytes.remaining());
        while (bytes.hasRemaining()) size += file.write(bytes, size);
        return location;
    }

    /** Thread-safe. */
    String read(Location location) {
        ByteBuffer bytes = ByteBuffer.allocate(location.length());
        try {
            while (bytes.hasRemaining()) {
                if (file.read(bytes, location.offset() + bytes.position()) < 0)
                    throw new EOFException("The spool was cut short");
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        return UTF_8.decode(bytes.flip()).toString();
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
