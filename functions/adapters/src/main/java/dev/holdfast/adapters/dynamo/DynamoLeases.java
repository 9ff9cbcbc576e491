package dev.holdfast.adapters.dynamo;

import dev.holdfast.core.port.store.Leases;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/** Rows that DynamoDB drops once nobody can still need them. */
record DynamoLeases(Table table) implements Leases {
    private static final Duration LEASE_LIFE = Duration.ofDays(7);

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
}
