package dev.holdfast.store.dynamo;

import dev.holdfast.core.domain.audit.Solvency;
import dev.holdfast.core.port.store.Audits;
import java.util.Optional;

/** One row, which each audit replaces. */
record DynamoAudits(Table table) implements Audits {
    private static final Table.Key KEY = Table.Key.of("solvency");

    @Override
    public Optional<Solvency> last() {
        return table.get(KEY, Solvency.class);
    }

    @Override
    public void store(Solvency solvency) {
        table.put(Table.Row.of(KEY, solvency));
    }
}
