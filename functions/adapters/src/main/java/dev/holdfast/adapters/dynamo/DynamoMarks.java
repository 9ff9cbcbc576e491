package dev.holdfast.adapters.dynamo;

import dev.holdfast.core.keys.Marks;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/** Rows that DynamoDB drops once nobody can still need them. */
record DynamoMarks(Table table) implements Marks {
    private static final Duration SEEN_LIFE = Duration.ofDays(90);
    private static final Duration LEASE_LIFE = Duration.ofDays(7);

    @Override
    public Instant firstSeen(String name, Instant now) {
        return table.claim(new Table.Row(markKey(name), now, now.plus(SEEN_LIFE)), Instant.class);
    }

    @Override
    public boolean isSeen(String name) {
        return table.get(markKey(name), Instant.class).isPresent();
    }

    @Override
    public Optional<Lease> take(String name, String candidate, Instant now, Instant until) {
        return Lease.after(table.get(leaseKey(name), Lease.class), new Lease(name, candidate, until, 1), now)
                .filter(lease -> write(lease, until));
    }

    @Override
    public void release(Lease lease) {
        write(lease.released(), lease.until());
    }

    private boolean write(Lease lease, Instant lastUse) {
        return table.putIfNewer(new Table.Row(leaseKey(lease.name()), lease, lastUse.plus(LEASE_LIFE)), lease.turn());
    }

    private static Table.Key leaseKey(String name) {
        return Table.Key.of("lease#" + name);
    }

    private static Table.Key markKey(String name) {
        return Table.Key.of("mark#" + name);
    }
}
