package dev.holdfast.fanout;

import dev.holdfast.adapters.Log;
import dev.holdfast.adapters.Wiring;
import dev.holdfast.adapters.views.Projector;
import dev.holdfast.core.order.OrderId;
import java.time.Clock;
import java.util.Map;

/** Keeps lists, queues, search and stats in step with the orders' journals. */
public final class ViewsHandler extends CommitConsumer {
    public ViewsHandler() {
        this(System.getenv(), Clock.systemUTC());
    }

    public ViewsHandler(Map<String, String> environment, Clock clock) {
        super(new Wiring(environment, clock));
    }

    @Override
    void catchUp(String journal, Log log) {
        if (OrderId.isJournal(journal)) new Projector(wiring.storage()).catchUp(OrderId.ofJournal(journal));
    }
}
