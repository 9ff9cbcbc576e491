/**
 * Lists, queues, search and stats. An order's {@link dev.holdfast.store.views.Projection} says which rows it has, and
 * the {@link dev.holdfast.store.views.Projector} makes the table agree. Rows only point at journals; what a caller is
 * shown of a payment is read from there.
 */
@NullMarked
package dev.holdfast.store.views;

import org.jspecify.annotations.NullMarked;
