package dev.holdfast.store.dynamo;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.journal.Sha256;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.domain.order.PaymentRef;
import dev.holdfast.core.port.store.Alias;
import dev.holdfast.core.port.store.Directory;
import dev.holdfast.core.port.store.Task;
import dev.holdfast.core.port.store.Watch;
import dev.holdfast.core.port.store.WatchList;
import dev.holdfast.store.dynamo.Table.Range;
import dev.holdfast.store.dynamo.Table.Row;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The directory, and the watch list that it writes in the same call. */
final class DynamoDirectory implements Directory, WatchList {
    private static final String WATCH = "watch";
    private static final int REMEMBERED_IDS = 10_000;

    private final Table table;
    /** An id never changes its order, so a warm function can skip the look-up. */
    private final Map<String, OrderId> remembered = new ConcurrentHashMap<>();

    DynamoDirectory(Table table) {
        this.table = table;
    }

    @Override
    public void register(Task task, @Nullable Watch watch) {
        List<Row> rows =
                new ArrayList<>(List.of(Row.of(idKey(task.subject()), task.order()), DynamoTaskQueue.row(task)));
        if (watch != null) {
            rows.add(Row.of(addressKey(watch.address()), watch.payment()));
            rows.add(Row.expiring(
                    new Table.Key(WATCH, Table.Key.sortable(watch.addedAt()) + "#" + watch.address()),
                    watch,
                    watch.until().plus(Watch.KEPT_AFTER_END)));
        }
        table.putAll(rows);
    }

    @Override
    public Optional<OrderId> orderOf(String id) {
        OrderId known = remembered.get(id);
        if (known != null) return Optional.of(known);
        Optional<OrderId> found = table.get(idKey(id), OrderId.class);
        if (remembered.size() >= REMEMBERED_IDS) remembered.clear();
        found.ifPresent(order -> remembered.put(id, order));
        return found;
    }

    @Override
    public Optional<PaymentRef> ownerOfDepositAddress(Address address) {
        return table.get(addressKey(address), PaymentRef.class);
    }

    @Override
    public void alias(Alias alias, PaymentRef subject) {
        table.put(Row.of(aliasKey(alias), subject));
    }

    @Override
    public Optional<PaymentRef> find(Alias alias) {
        return table.get(aliasKey(alias), PaymentRef.class);
    }

    @Override
    public void addPayer(Address wallet, PaymentRef payment) {
        table.put(Row.of(new Table.Key(payerPartition(wallet), payment.paymentId()), payment));
    }

    @Override
    public List<PaymentRef> paymentsOfPayer(Address wallet) {
        return table.query(Range.all(payerPartition(wallet)), PaymentRef.class).toList();
    }

    @Override
    public List<Watch> addedSince(Instant since) {
        return table.query(Range.between(WATCH, Table.Key.sortable(since), Range.LAST), Watch.class)
                .toList();
    }

    private static Table.Key idKey(String id) {
        return Table.Key.of("id#" + id);
    }

    private static Table.Key addressKey(Address address) {
        return Table.Key.of("address#" + address);
    }

    /** Hashed, because a webhook can name an id of any length. */
    private static Table.Key aliasKey(Alias alias) {
        return Table.Key.of("alias#" + Sha256.ofFields(alias.name()));
    }

    private static String payerPartition(Address wallet) {
        return "payer#" + wallet;
    }
}
