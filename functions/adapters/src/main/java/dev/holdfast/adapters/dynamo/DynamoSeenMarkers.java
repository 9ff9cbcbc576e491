package dev.holdfast.adapters.dynamo;

import dev.holdfast.core.port.store.SeenMarkers;
import java.time.Duration;
import java.time.Instant;

/** Rows that DynamoDB drops once nobody can still need them. */
record DynamoSeenMarkers(Table table) implements SeenMarkers {
    private static final Duration LIFE = Duration.ofDays(90);

    @Override
    public Instant firstSeen(String name, Instant now) {
        return table.claim(new Table.Row(markKey(name), now, now.plus(LIFE)), Instant.class);
    }

    @Override
    public boolean isSeen(String name) {
        return table.get(markKey(name), Instant.class).isPresent();
    }

    private static Table.Key markKey(String name) {
        return Table.Key.of("mark#" + name);
    }
}
