package dev.holdfast.adapters.views;

import dev.holdfast.adapters.dynamo.Items.Item;
import dev.holdfast.adapters.dynamo.Table;
import dev.holdfast.core.domain.journal.Decision;
import dev.holdfast.core.domain.journal.History;
import dev.holdfast.core.domain.journal.Stamp;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.OrderId;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * An order's projections at each version from {@code first} to its journal's head. Those in between matter because an
 * attempt that crashed may have written any of them.
 */
record Timeline(OrderId order, long first, List<Projection> steps) {
    static Timeline of(OrderId id, History<OrderFact> history, long first) {
        Order order = new Order(id);
        List<Projection> steps = new ArrayList<>();
        if (first == 0) steps.add(Projection.of(order));
        history.replay(
                (Decision<OrderFact> decision, Stamp stamp) -> {
                    order.apply(decision, stamp);
                    if (stamp.version() >= first) steps.add(Projection.of(order));
                },
                history.version());
        return new Timeline(id, first, steps);
    }

    long head() {
        return first + steps.size() - 1;
    }

    Projection at(long version) {
        return steps.get(Math.toIntExact(version - first));
    }

    /** The head's rows that were not there all along, each with the version at which it last appeared. */
    List<Item> newRows() {
        List<Item> rows = new ArrayList<>();
        at(head()).links().forEach((key, link) -> {
            long since = head();
            while (since > first && at(since - 1).links().containsKey(key)) since--;
            if (since > first) rows.add(Item.of(key, link, since));
        });
        return rows;
    }

    List<Table.Key> goneRows() {
        return steps.stream()
                .flatMap(step -> step.links().keySet().stream())
                .distinct()
                .filter(key -> !at(head()).links().containsKey(key))
                .toList();
    }

    /** The tallies in which the order's share was not the same all along. */
    List<Table.Key> changedTallies() {
        return steps.stream()
                .flatMap(step -> step.shares().keySet().stream())
                .distinct()
                .filter(key -> steps.stream()
                        .anyMatch(step -> !Objects.equals(
                                step.shares().get(key), at(head()).shares().get(key))))
                .toList();
    }
}
