package dev.holdfast.store.dynamo;

import dev.holdfast.core.port.store.Allowances;
import java.time.Duration;
import java.util.List;

/** One partition per admin, whose rows expire. */
record DynamoAllowances(Table table) implements Allowances {
    private static final Duration KEPT_FOR = Duration.ofDays(2);

    @Override
    public void store(String admin, Spending spending) {
        table.put(Table.Row.expiring(
                new Table.Key(partition(admin), spending.attempt()),
                spending,
                spending.at().plus(KEPT_FOR)));
    }

    @Override
    public List<Spending> of(String admin) {
        return table.query(Table.Range.all(partition(admin)), Spending.class).toList();
    }

    private static String partition(String admin) {
        return "allowance#" + admin;
    }
}
