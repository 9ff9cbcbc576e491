package dev.holdfast.fanout;

import dev.holdfast.fanout.outbound.DeliveryRoutes;
import dev.holdfast.runtime.ApiHandler;
import dev.holdfast.runtime.Wiring;
import java.time.Clock;
import java.util.List;
import java.util.Map;

/** The operator's view of outbound webhooks. */
public final class WebhookLogHandler extends ApiHandler {
    public WebhookLogHandler() {
        this(System.getenv(), Clock.systemUTC());
    }

    public WebhookLogHandler(Map<String, String> environment, Clock clock) {
        super(new Wiring(environment, clock), List.of(DeliveryRoutes::add));
    }
}
