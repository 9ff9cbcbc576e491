package dev.holdfast.adapters.dynamo;

import dev.holdfast.core.port.store.IdempotencyKeys;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Optional;

/** Rows last a month. A key that made a commit is remembered by that commit for good. */
record DynamoIdempotencyKeys(Table table, InstantSource clock) implements IdempotencyKeys {
    private static final Duration LIFE = Duration.ofDays(30);

    @Override
    public Optional<Use> find(String key) {
        return table.get(key(key), Use.class);
    }

    @Override
    public Use claim(String key, Use use) {
        return table.claim(new Table.Row(key(key), use, clock.instant().plus(LIFE)), Use.class);
    }

    private static Table.Key key(String key) {
        return Table.Key.of("idempotency#" + key);
    }
}
