package dev.holdfast.core.chain;

import java.util.Locale;
import java.util.regex.Pattern;

/** An EVM address, held in lower case. The checksum is checked and restored at the edge of the service. */
public record Address(String value) {
    private static final Pattern SHAPE = Pattern.compile("0x[0-9a-f]{40}");

    public static final Address ZERO = new Address("0x" + "0".repeat(40));

    public Address {
        value = value.toLowerCase(Locale.ROOT);
        if (!SHAPE.matcher(value).matches()) throw new IllegalArgumentException("Not an address: " + value);
    }

    @Override
    public String toString() {
        return value;
    }
}
