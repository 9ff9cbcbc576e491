/** Exact amounts. */
@NullMarked
package dev.holdfast.core.domain.money;

import org.jspecify.annotations.NullMarked;
