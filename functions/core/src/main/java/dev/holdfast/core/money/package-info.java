/** Exact amounts. */
@NullMarked
package dev.holdfast.core.money;

import org.jspecify.annotations.NullMarked;
