/** An order's state, the facts that it is folded from, and the checks that several rules share. */
@NullMarked
package dev.holdfast.core.domain.order;

import org.jspecify.annotations.NullMarked;
