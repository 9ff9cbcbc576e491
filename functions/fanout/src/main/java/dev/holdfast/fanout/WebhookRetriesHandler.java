package dev.holdfast.fanout;

import com.amazonaws.services.lambda.runtime.Context;
import com.amazonaws.services.lambda.runtime.RequestHandler;
import dev.holdfast.api.Lazy;
import dev.holdfast.fanout.outbound.Outbox;
import dev.holdfast.runtime.Wiring;
import java.time.Clock;
import java.util.Map;

/** Every minute, sends again the webhooks whose time has come. */
public final class WebhookRetriesHandler implements RequestHandler<Map<String, Object>, Map<String, Object>> {
    private final Wiring wiring;
    private final Lazy<Outbox> outbox;

    public WebhookRetriesHandler() {
        this(System.getenv(), Clock.systemUTC());
    }

    public WebhookRetriesHandler(Map<String, String> environment, Clock clock) {
        this.wiring = new Wiring(environment, clock);
        this.outbox = new Lazy<>(() -> new Outbox(wiring));
    }

    @Override
    public Map<String, Object> handleRequest(Map<String, Object> event, Context context) {
        return Map.of("attempted", outbox.get().retryDue(Wiring.timeIsUp(context), wiring.log(context)));
    }
}
