/** The function that holds money and lets it out. */
@NullMarked
package dev.holdfast.payouts;

import org.jspecify.annotations.NullMarked;
