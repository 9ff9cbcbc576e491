package dev.holdfast.fanout.sockets;

import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.runtime.Wiring;
import java.time.Duration;
import java.time.Instant;

/** Subscribes a connection as $connect would, without a token. */
public final class TestConnections {
    private TestConnections() {}

    public static void open(Wiring wiring, String connectionId, Actor actor) {
        Instant now = wiring.clock().instant();
        new Subscriptions(wiring.storage().viewsTable())
                .add(new Connection(connectionId, actor, now.plus(Duration.ofDays(1)), now), Channel.personal(actor));
    }
}
