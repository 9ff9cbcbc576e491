package dev.holdfast.fanout.sockets;

import dev.holdfast.adapters.Wiring;
import dev.holdfast.core.domain.journal.Actor;
import java.time.Duration;
import java.time.Instant;

/** Seats a connection as $connect would, without a token. */
public final class TestConnections {
    private TestConnections() {}

    public static void open(Wiring wiring, String connectionId, Actor actor) {
        Instant now = wiring.clock().instant();
        new Seats(wiring.storage().viewsTable())
                .add(new Connection(connectionId, actor, now.plus(Duration.ofDays(1)), now), Channel.personal(actor));
    }
}
