package dev.holdfast.sandbox.providers;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/** One provider's rules for its webhooks. */
public interface WebhookProtocol {
    record SignedRequest(Map<String, String> headers, String body) {}

    /** Called anew for each attempt. */
    SignedRequest sign(WebhookDelivery delivery);

    Duration timeout();

    boolean accepts(int status);

    /** How long to wait after this many failed attempts; empty to give up. */
    Optional<Duration> pauseAfter(WebhookDelivery delivery, int attempts);
}
