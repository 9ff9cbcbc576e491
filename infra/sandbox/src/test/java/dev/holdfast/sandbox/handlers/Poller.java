package dev.holdfast.sandbox.handlers;

import com.amazonaws.services.lambda.runtime.Context;
import com.amazonaws.services.lambda.runtime.RequestHandler;
import java.time.Clock;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

/** Counts its scheduled runs. Woken by a queue, it lingers until the sandbox stops. */
public final class Poller implements RequestHandler<Map<String, Object>, Map<String, Object>> {
    private final AtomicInteger runs = new AtomicInteger();
    private final AtomicInteger lingering = new AtomicInteger();

    public Poller() {}

    public Poller(Map<String, String> environment, Clock clock) {}

    @Override
    public Map<String, Object> handleRequest(Map<String, Object> event, Context context) {
        if (event.containsKey("Records")) {
            lingering.incrementAndGet();
            return Map.of("ended", Echo.hang());
        }
        int run = runs.incrementAndGet();
        context.getLogger().log("{\"pollerRun\":" + run + "}\n");
        return Map.of("run", run, "source", event.get("source"), "lingering", lingering.get());
    }
}
