package dev.holdfast.api.http;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Lets pages from the configured origins call the API. Tokens travel in a header, so no cookies are allowed. */
public record Cors(Set<String> origins) {
    private static final String ALLOW_ORIGIN = "access-control-allow-origin";

    public static Cors of(List<String> configured) {
        return new Cors(configured.stream()
                .map(origin -> origin.toLowerCase(Locale.ROOT).replaceFirst("/+$", ""))
                .collect(Collectors.toUnmodifiableSet()));
    }

    public static Response preflight() {
        return new Response(
                204,
                Map.of(
                        "access-control-allow-methods", "GET, POST, PUT",
                        "access-control-allow-headers", "authorization, content-type, idempotency-key",
                        "access-control-max-age", "7200"),
                "");
    }

    public Response apply(Request request, Response response) {
        if (response.headers().containsKey(ALLOW_ORIGIN)) return response;
        Response varying = response.with("vary", "origin");
        return request.header("origin")
                .filter(origin -> origins.contains("*") || origins.contains(origin.toLowerCase(Locale.ROOT)))
                .map(origin -> varying.with(ALLOW_ORIGIN, origins.contains("*") ? "*" : origin))
                .orElse(varying);
    }
}
