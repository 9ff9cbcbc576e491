package dev.holdfast.providers.requestnetwork;

import dev.holdfast.providers.wire.Headers;
import java.util.Map;
import java.util.Optional;

/** What a webhook's headers say about it. The signature covers none of this. */
public record Delivery(Optional<String> id, int retryCount, boolean test) {
    public static Delivery of(Map<String, String> requestHeaders) {
        var headers = new Headers(requestHeaders);
        return new Delivery(
                headers.get("x-request-network-delivery").filter(id -> id.matches("[\\w.:-]{1,128}")),
                headers.get("x-request-network-retry-count")
                        .filter(count -> count.matches("\\d{1,4}"))
                        .map(Integer::parseInt)
                        .orElse(0),
                headers.get("x-request-network-test")
                        .filter("true"::equalsIgnoreCase)
                        .isPresent());
    }
}
