package dev.holdfast.core.order;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** The rail that a payment arrives on. */
public enum Provider {
    SCANNER("amn.scanner"),
    REQUEST_NETWORK("request.network"),
    SHKEEPER("shkeeper"),
    /** No rail: a record, or a transfer straight to the escrow wallet. */
    MANUAL("manual");

    private final String id;

    Provider(String id) {
        this.id = id;
    }

    public String id() {
        return id;
    }

    /** In any letter case, and under the older spellings. */
    public static Optional<Provider> named(String name) {
        String id = name.toLowerCase(Locale.ROOT).replace('_', '.').replace('-', '.');
        if (id.equals("other")) return Optional.of(MANUAL);
        return Stream.of(values()).filter(provider -> provider.id.equals(id)).findFirst();
    }
}
