package dev.holdfast.adapters.views;

import dev.holdfast.core.order.OrderId;

/** What every row of a list, a queue or the search index holds: a payment's or an instruction's id, and its order. */
public record Link(OrderId order, String id) {}
