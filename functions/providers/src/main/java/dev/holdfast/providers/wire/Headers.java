package dev.holdfast.providers.wire;

import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** HTTP headers, whatever the case of their names. It does not print them, since one may be a key. */
public final class Headers {
    private final Map<String, String> values = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    public Headers(Map<String, String> headers) {
        values.putAll(headers);
    }

    public Optional<String> get(String name) {
        return Optional.ofNullable(values.get(name)).map(String::strip).filter(value -> !value.isEmpty());
    }
}
