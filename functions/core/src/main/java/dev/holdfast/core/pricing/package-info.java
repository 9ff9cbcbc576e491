/** Turns an offer's price into an amount of tokens. */
@NullMarked
package dev.holdfast.core.pricing;

import org.jspecify.annotations.NullMarked;
