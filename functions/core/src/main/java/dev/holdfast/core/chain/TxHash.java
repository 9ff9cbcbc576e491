package dev.holdfast.core.chain;

import java.util.Locale;
import java.util.regex.Pattern;

/** A transaction hash, held in lower case. */
public record TxHash(String value) {
    private static final Pattern SHAPE = Pattern.compile("0x[0-9a-f]{64}");

    public TxHash {
        value = value.toLowerCase(Locale.ROOT);
        if (!SHAPE.matcher(value).matches()) throw new IllegalArgumentException("Not a transaction hash: " + value);
    }

    @Override
    public String toString() {
        return value;
    }
}
