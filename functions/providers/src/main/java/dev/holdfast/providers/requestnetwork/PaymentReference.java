package dev.holdfast.providers.requestnetwork;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.web3j.crypto.Hash;

/** The eight bytes that tie a payment to a request, held as {@code 0x} and 16 lower-case digits. */
public record PaymentReference(String value) {
    private static final Pattern SHAPE = Pattern.compile("(?:0x)?([0-9a-f]{16})");

    public PaymentReference {
        Matcher shape = SHAPE.matcher(value.strip().toLowerCase(Locale.ROOT));
        if (!shape.matches()) throw new IllegalArgumentException("A payment reference has 16 hex digits");
        value = "0x" + shape.group(1);
    }

    /** The second topic of the proxy's event: the hash of the raw bytes, not of their text. */
    public String topic() {
        return Hash.sha3(value);
    }

    @Override
    public String toString() {
        return value;
    }
}
