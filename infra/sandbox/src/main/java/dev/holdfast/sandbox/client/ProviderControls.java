package dev.holdfast.sandbox.client;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.providers.WebhookDelivery;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.support.SandboxException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The controls that both simulators have. Whatever is switched stays so until {@link #reset}. */
public abstract sealed class ProviderControls permits ShkeeperControls, RequestNetworkControls {
    /** What happens to webhooks that are due. To reorder them, hold them and then let them go in reverse. */
    public enum Webhooks {
        DELIVER,
        DROP,
        HOLD,
        DUPLICATE,
        REVERSE
    }

    /** A provider that is down answers 503, and one that is unreachable refuses connections. Neither sends webhooks. */
    public enum Availability {
        UP,
        DOWN,
        UNREACHABLE
    }

    private final Caller root;
    private final String prefix;

    ProviderControls(Caller root, String name) {
        this.root = root;
        this.prefix = "/sandbox/" + name + "/";
    }

    public void webhooks(Webhooks mode) {
        set("webhooks", mode);
    }

    public void service(Availability availability) {
        set("service", availability);
    }

    /** Each call waits this long, and is then carried out whether or not its caller is still there. */
    public void delay(Duration delay) {
        set("delayMillis", delay.toMillis());
    }

    /** Any switch, by its name in docs/sandbox.md. */
    public void set(String name, Object value) {
        post("switches", Map.of(name, value));
    }

    /** Puts every switch back and zeroes the call counts. Invoices, requests and webhooks stay. */
    public void reset() {
        post("reset", Map.of());
    }

    /** How often a route has been called, including calls that failed. */
    public int calls(String route) {
        JsonNode counts = get("calls");
        if (!counts.has(route))
            throw new SandboxException("No route is called " + route + ". The counts are " + counts);
        return counts.path(route).asInt();
    }

    /** The webhooks about one external id or request id, oldest first. */
    public List<WebhookDelivery> deliveries(String subject) {
        return Stream.of(Json.MAPPER.convertValue(get("webhooks"), WebhookDelivery[].class))
                .filter(delivery -> delivery.subject().equals(subject))
                .toList();
    }

    /** Makes every webhook so far due again, under a new delivery id. */
    public void replayWebhooks() {
        post("webhooks/replay", Map.of());
    }

    JsonNode post(String path, Object body) {
        return root.post(prefix + path, body).data();
    }

    JsonNode get(String path) {
        return root.get(prefix + path).data();
    }

    List<JsonNode> list(String path, String field, String value) {
        return get(path)
                .valueStream()
                .filter(item -> item.path(field).asText().equals(value))
                .toList();
    }
}
