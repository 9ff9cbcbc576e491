/** Finds the rates that turn an offer's price into tokens. */
@NullMarked
package dev.holdfast.core.usecase.pricing;

import org.jspecify.annotations.NullMarked;
