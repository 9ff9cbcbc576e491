package dev.holdfast.fanout.sockets;

import dev.holdfast.core.domain.journal.Actor;
import java.time.Instant;

/** An open socket and the token that it came with. */
record Connection(String id, Actor actor, Instant tokenExpiresAt, Instant openedAt) {

    boolean hasExpired(Instant now) {
        return !tokenExpiresAt.isAfter(now);
    }
}
