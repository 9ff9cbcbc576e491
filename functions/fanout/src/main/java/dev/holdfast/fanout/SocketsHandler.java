package dev.holdfast.fanout;

import dev.holdfast.adapters.Lazy;
import dev.holdfast.adapters.Log;
import dev.holdfast.adapters.Wiring;
import dev.holdfast.fanout.sockets.Broadcast;
import java.time.Clock;
import java.util.Map;

/** Tells connected clients what each commit means to them. */
public final class SocketsHandler extends CommitConsumer {
    private final Lazy<Broadcast> broadcast;

    public SocketsHandler() {
        this(System.getenv(), Clock.systemUTC());
    }

    public SocketsHandler(Map<String, String> environment, Clock clock) {
        super(new Wiring(environment, clock));
        this.broadcast = new Lazy<>(() -> new Broadcast(wiring));
    }

    @Override
    void catchUp(String journal, Log log) {
        broadcast.get().announce(journal);
    }
}
