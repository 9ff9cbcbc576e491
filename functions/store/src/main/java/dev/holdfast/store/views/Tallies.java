package dev.holdfast.store.views;

import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.store.dynamo.Table;
import dev.holdfast.store.dynamo.Table.Row;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Counts each order exactly once in a shared row, without a transaction.
 *
 * <p>The write that changes a tally also marks it with the order and the version that it now includes. A tally includes
 * an order as of its mark or, if there is none, as of the order's {@link Checkpoint}. So a repeat finds its mark and adds
 * nothing, and the next writer can drop every mark that its checkpoint has caught up with, which keeps the row small.
 */
record Tallies(Epoch epoch) {
    private static final int MAX_ATTEMPTS = 64;

    void bringUpToDate(Table.Key key, ProjectionHistory projections) {
        for (int attempt = 1; attempt <= MAX_ATTEMPTS; attempt++) {
            if (tryOnce(key, projections)) return;
            Backoff.after(attempt);
        }
        throw new IllegalStateException("Too many writers contend for " + key);
    }

    private boolean tryOnce(Table.Key key, ProjectionHistory projections) {
        // The row is read before the checkpoint: a mark that is absent here was dropped for a checkpoint that is
        // visible next.
        Row stored = epoch.table().read(key);
        boolean counts = epoch.owns(stored);
        Map<String, Long> marks = counts ? marksOf(stored) : new TreeMap<>();
        String tag = ViewKeys.tag(projections.order());
        long included = Math.max(marks.getOrDefault(tag, 0L), epoch.checkpointOf(tag));
        if (included >= projections.head()) return true;
        if (included < projections.first()) throw new Epoch.Ended();

        Optional<Tally> sum = Stream.of(
                        counts ? Optional.of(stored.value(Tally.class)) : Optional.<Tally>empty(),
                        share(projections.at(included), key).map(Tally::negated),
                        share(projections.at(projections.head()), key))
                .flatMap(Optional::stream)
                .reduce(Tally::plus);
        // Even a change of nothing leaves its mark, or a slower writer could still add a version in between.
        Tally next = sum.orElseGet(() -> new Tally(assetOf(projections, key), Map.of()));
        marks.remove(tag);
        marks.entrySet().removeIf(mark -> epoch.checkpointOf(mark.getKey()) >= mark.getValue());
        marks.put(tag, projections.head());
        long turn = counts ? stored.revision() + 1 : 1;
        return epoch.table().replace(stored, Row.of(key, next, turn).withMemo(memo(marks)));
    }

    private static Optional<Tally> share(Projection projection, Table.Key key) {
        return Optional.ofNullable(projection.shares().get(key));
    }

    private static Asset assetOf(ProjectionHistory projections, Table.Key key) {
        return projections.steps().stream()
                .flatMap(step -> share(step, key).stream())
                .findFirst()
                .orElseThrow()
                .asset();
    }

    private String memo(Map<String, Long> marks) {
        StringBuilder memo = new StringBuilder(epoch.id());
        marks.forEach((tag, version) -> memo.append(' ').append(tag).append('=').append(version));
        return memo.toString();
    }

    private static Map<String, Long> marksOf(Row tally) {
        Map<String, Long> marks = new TreeMap<>();
        Stream.of(tally.memo().split(" ", -1))
                .skip(1)
                .map(mark -> mark.split("=", 2))
                .forEach(mark -> marks.put(mark[0], Long.valueOf(mark[1])));
        return marks;
    }
}
