package dev.holdfast.sandbox.gateway;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.support.Requests;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** A route key such as {@code GET /orders/{id}} or {@code $default}. */
record Route(String method, String path) {
    static final String DEFAULT = "$default";
    private static final String ANY = "ANY";

    /** API Gateway's precedence: whole paths before greedy ones, literals before variables, a method before ANY. */
    static final Comparator<Route> PRECEDENCE = Comparator.comparing((Route route) -> route.path.equals(DEFAULT))
            .thenComparing(route -> route.path.endsWith("+}"))
            .thenComparing(Route::shape)
            .thenComparing(route -> route.method.equals(ANY));

    static Route of(JsonNode event) {
        return new Route(
                event.path("Method").asText(ANY).toUpperCase(Locale.ROOT),
                event.path("Path").asText(DEFAULT));
    }

    String key() {
        return path.equals(DEFAULT) ? DEFAULT : method + " " + path;
    }

    /** The decoded path parameters, if the request is for this route. */
    Optional<Map<String, String>> match(String requestMethod, String rawPath) {
        if (path.equals(DEFAULT)) return Optional.of(Map.of());
        if (!method.equals(ANY) && !method.equals(requestMethod)) return Optional.empty();
        List<String> wanted = segments(path);
        List<String> given =
                segments(rawPath).stream().map(Requests::decodeSegment).toList();
        var parameters = new LinkedHashMap<String, String>();
        for (int i = 0; i < wanted.size(); i++) {
            if (i == given.size()) return Optional.empty();
            String segment = wanted.get(i);
            if (!segment.startsWith("{")) {
                if (!segment.equals(given.get(i))) return Optional.empty();
            } else if (given.get(i).isEmpty()) {
                return Optional.empty();
            } else if (segment.endsWith("+}")) {
                parameters.put(
                        segment.substring(1, segment.length() - 2), String.join("/", given.subList(i, given.size())));
                return Optional.of(parameters);
            } else {
                parameters.put(segment.substring(1, segment.length() - 1), given.get(i));
            }
        }
        return given.size() == wanted.size() ? Optional.of(parameters) : Optional.empty();
    }

    /** One digit per segment, lower for the more specific. */
    private String shape() {
        return segments(path).stream()
                .map(segment -> segment.endsWith("+}") ? "2" : segment.startsWith("{") ? "1" : "0")
                .collect(Collectors.joining());
    }

    private static List<String> segments(String path) {
        return List.of(path.split("/", -1));
    }
}
