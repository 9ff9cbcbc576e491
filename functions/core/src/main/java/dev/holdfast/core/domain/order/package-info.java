/** An order's state and the facts that it is folded from. The rules that decide on those facts live next door. */
@NullMarked
package dev.holdfast.core.domain.order;

import org.jspecify.annotations.NullMarked;
