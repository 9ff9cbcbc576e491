/** The function that takes orders, intents and reported transactions. */
@NullMarked
package dev.holdfast.intents;

import org.jspecify.annotations.NullMarked;
