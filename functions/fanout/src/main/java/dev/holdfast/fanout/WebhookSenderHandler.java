package dev.holdfast.fanout;

import dev.holdfast.api.Lazy;
import dev.holdfast.fanout.outbound.Outbox;
import dev.holdfast.runtime.Log;
import dev.holdfast.runtime.Wiring;
import java.time.Clock;
import java.util.Map;

/** Tells the marketplace's backend what each commit means. */
public final class WebhookSenderHandler extends CommitConsumer {
    private final Lazy<Outbox> outbox;

    public WebhookSenderHandler() {
        this(System.getenv(), Clock.systemUTC());
    }

    public WebhookSenderHandler(Map<String, String> environment, Clock clock) {
        super(new Wiring(environment, clock));
        this.outbox = new Lazy<>(() -> new Outbox(wiring));
    }

    @Override
    void catchUp(String journal, Log log) {
        outbox.get().sendNew(journal, log);
    }
}
