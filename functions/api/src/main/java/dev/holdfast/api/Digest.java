package dev.holdfast.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.web3j.crypto.Hash;

/** The hash behind event ids and idempotency keys. Both outlive a release, so it cannot change. */
public final class Digest {
    private Digest() {}

    /** SHA-256 in hex. Each field is preceded by its length in UTF-8 bytes and a colon, so no two lists collide. */
    public static String of(String... fields) {
        String text = Stream.of(fields)
                .map(field -> field.getBytes(UTF_8).length + ":" + field)
                .collect(Collectors.joining());
        return HexFormat.of().formatHex(Hash.sha256(text.getBytes(UTF_8)));
    }
}
