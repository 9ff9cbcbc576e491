package dev.holdfast.core.domain.chain;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * An address. An EVM one is held in lower case; its checksum is checked and restored at the edge of the service. One on
 * a network that only a provider carries is held as it was given, since case can matter there.
 */
public record Address(String value) {
    private static final Pattern SHAPE = Pattern.compile("0x[0-9a-f]{40}|(?!0x)[A-Za-z0-9_:+/=?.-]{20,2000}");

    /** Also stands for an address that is not known or does not apply. */
    public static final Address ZERO = new Address("0x" + "0".repeat(40));

    public Address {
        value = normalised(value);
        if (!SHAPE.matcher(value).matches()) throw new IllegalArgumentException("Not an address: " + value);
    }

    public static Optional<Address> parse(String text) {
        return Optional.of(normalised(text)).filter(SHAPE.asMatchPredicate()).map(Address::new);
    }

    public boolean isEvm() {
        return value.startsWith("0x");
    }

    @Override
    public String toString() {
        return value;
    }

    private static String normalised(String text) {
        return text.regionMatches(true, 0, "0x", 0, 2) ? text.toLowerCase(Locale.ROOT) : text;
    }
}
