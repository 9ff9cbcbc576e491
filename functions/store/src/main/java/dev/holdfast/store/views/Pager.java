package dev.holdfast.store.views;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.journal.BrokenJournal;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.store.dynamo.Storage;
import dev.holdfast.store.dynamo.Table.Range;
import dev.holdfast.store.dynamo.Table.Row;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Merges partitions into pages. The journal has the last word on each row, since the views run a moment behind it. */
record Pager(Storage storage, List<String> partitions) {
    /** Keeps a request inside its time, however few rows pass the filter. */
    private static final int MAX_ROWS_EXAMINED = 2_000;

    private static final int SMALLEST_REFILL = 100;

    /** Where {@code wanted} agrees with the partitions, an offset can skip rows without reading their journals. */
    Page pageOfWholePartitions(PageRequest request, Predicate<ListedPayment> wanted) {
        if (request.offset() == 0) return page(request, wanted);
        List<Row> skipped = rows(null, request.offset());
        if (skipped.size() < request.offset()) return new Page(List.of(), null, List.of());
        return page(new PageRequest(request.limit(), 0, position(skipped.get(skipped.size() - 1))), wanted);
    }

    Page page(PageRequest request, Predicate<ListedPayment> wanted) {
        List<Page.Line> lines = new ArrayList<>();
        List<String> unreadable = new ArrayList<>();
        int needed = request.offset() + request.limit();
        String cursor = request.cursor();
        boolean more = true;
        for (int examined = 0; more && lines.size() < needed && examined < MAX_ROWS_EXAMINED; ) {
            int count = Math.min(
                    MAX_ROWS_EXAMINED, examined == 0 ? needed : Math.max(SMALLEST_REFILL, needed - lines.size()));
            List<Row> rows = rows(cursor, count + 1);
            Map<OrderId, Optional<Order>> orders =
                    read(rows.stream().limit(count).map(row -> link(row).order()));
            int used = 0;
            while (used < Math.min(count, rows.size()) && lines.size() < needed) {
                Row row = rows.get(used++);
                Link link = link(row);
                Optional<Order> order = requireNonNull(orders.get(link.order()));
                if (order.isEmpty()) unreadable.add(link.id());
                order.flatMap(found -> ListedPayment.find(found, link.id()))
                        .filter(wanted)
                        .ifPresent(listed -> lines.add(new Page.Line(listed, position(row))));
                cursor = position(row);
            }
            examined += used;
            more = used < rows.size();
        }
        if (more && lines.size() < request.offset())
            throw Refusal.badInput("invalid_field", "offset", "offset is too large for this filter; use cursor");
        return new Page(lines.stream().skip(request.offset()).toList(), more ? cursor : null, unreadable);
    }

    /** One partition after another, for the reason that {@link ListPartition} gives. A row on two of them counts once. */
    private List<Row> rows(@Nullable String before, int count) {
        NavigableMap<String, Row> merged = new TreeMap<>(Comparator.reverseOrder());
        for (String partition : partitions) {
            storage.viewsTable()
                    .query(Range.between(partition, "0", requireNonNullElse(before, Range.LAST))
                            .newestFirst()
                            .inPagesOf(count + 1))
                    .filter(row -> !position(row).equals(before))
                    .limit(count)
                    .forEach(row -> merged.put(position(row), row));
        }
        return merged.values().stream().limit(count).toList();
    }

    private Map<OrderId, Optional<Order>> read(Stream<OrderId> ids) {
        return Parallel.map(ids.distinct().toList(), id -> Map.entry(id, readIfSound(storage, id))).stream()
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    static Optional<Order> readIfSound(Storage storage, OrderId id) {
        try {
            return Optional.of(storage.orders().read(id.journal()).replay(new Order(id)));
        } catch (BrokenJournal broken) {
            return Optional.empty();
        }
    }

    private static Link link(Row row) {
        return row.value(Link.class);
    }

    private static String position(Row row) {
        return row.key().sort();
    }
}
