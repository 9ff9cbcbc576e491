package dev.holdfast.adapters.views;

import dev.holdfast.adapters.dynamo.Items.Item;
import dev.holdfast.adapters.dynamo.Table;
import dev.holdfast.core.domain.money.Asset;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Counts each order exactly once in a shared row, without a transaction.
 *
 * <p>The write that changes a tally also marks it with the order and the version that it now includes. A tally includes
 * an order as of its mark or, if there is none, as of the order's {@link Place}. So a repeat finds its mark and adds
 * nothing, and the next writer can drop every mark that its place has caught up with, which keeps the row small.
 */
record Tallies(Epoch epoch) {
    private static final int MAX_ATTEMPTS = 64;

    void bringUpToDate(Table.Key key, Timeline timeline) {
        for (int attempt = 1; attempt <= MAX_ATTEMPTS; attempt++) {
            if (tryOnce(key, timeline)) return;
            Backoff.after(attempt);
        }
        throw new IllegalStateException("Too many writers contend for " + key);
    }

    private boolean tryOnce(Table.Key key, Timeline timeline) {
        // The row is read before the place: a mark that is absent here was dropped for a place that is visible next.
        Item stored = epoch.items().read(key);
        boolean counts = epoch.owns(stored);
        Map<String, Long> marks = counts ? marksOf(stored) : new TreeMap<>();
        String tag = Layout.tag(timeline.order());
        long included = Math.max(marks.getOrDefault(tag, 0L), epoch.placeOf(tag));
        if (included >= timeline.head()) return true;
        if (included < timeline.first()) throw new Epoch.Ended();

        Optional<Tally> sum = Stream.of(
                        counts ? Optional.of(stored.value(Tally.class)) : Optional.<Tally>empty(),
                        share(timeline.at(included), key).map(Tally::negated),
                        share(timeline.at(timeline.head()), key))
                .flatMap(Optional::stream)
                .reduce(Tally::plus);
        // Even a change of nothing leaves its mark, or a slower writer could still add a version in between.
        Tally next = sum.orElseGet(() -> new Tally(assetOf(timeline, key), Map.of()));
        marks.remove(tag);
        marks.entrySet().removeIf(mark -> epoch.placeOf(mark.getKey()) >= mark.getValue());
        marks.put(tag, timeline.head());
        long turn = counts ? stored.revision() + 1 : 1;
        return epoch.items().replace(stored, Item.of(key, next, turn).withMemo(memo(marks)));
    }

    private static Optional<Tally> share(Projection projection, Table.Key key) {
        return Optional.ofNullable(projection.shares().get(key));
    }

    private static Asset assetOf(Timeline timeline, Table.Key key) {
        return timeline.steps().stream()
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

    private static Map<String, Long> marksOf(Item tally) {
        Map<String, Long> marks = new TreeMap<>();
        Stream.of(tally.memo().split(" ", -1))
                .skip(1)
                .map(mark -> mark.split("=", 2))
                .forEach(mark -> marks.put(mark[0], Long.valueOf(mark[1])));
        return marks;
    }
}
