package dev.holdfast.core.domain.chain;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** A transaction's id. Hex is held in lower case, with {@code 0x} on EVM chains only; other spellings are kept. */
public record TxHash(String value) {
    private static final Pattern HEX = Pattern.compile("(?:0[xX])?\\p{XDigit}{64}");
    private static final Pattern SHAPE = Pattern.compile("0x[0-9a-f]{64}|(?!0[xX])[A-Za-z0-9_:+/=-]{32,200}");

    public TxHash {
        value = normalised(value);
        if (!SHAPE.matcher(value).matches()) throw new IllegalArgumentException("Not a transaction hash: " + value);
    }

    public static Optional<TxHash> parse(String text) {
        return Optional.of(normalised(text)).filter(SHAPE.asMatchPredicate()).map(TxHash::new);
    }

    public boolean isEvm() {
        return value.startsWith("0x");
    }

    @Override
    public String toString() {
        return value;
    }

    private static String normalised(String text) {
        return HEX.matcher(text).matches() ? text.toLowerCase(Locale.ROOT) : text;
    }
}
