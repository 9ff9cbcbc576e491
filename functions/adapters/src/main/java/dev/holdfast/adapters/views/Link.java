package dev.holdfast.adapters.views;

import static java.util.Objects.requireNonNull;

import dev.holdfast.core.domain.order.OrderId;

/** What every row of a list, a queue or the search index holds: a payment's or an instruction's id, and its order. */
public record Link(OrderId order, String id) {
    /** A damaged row fails here, while it is being read. */
    public Link {
        requireNonNull(order);
        requireNonNull(id);
    }
}
