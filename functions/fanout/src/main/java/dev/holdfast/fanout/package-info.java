/** Carries each commit from the journal's stream to everything that follows it. */
@NullMarked
package dev.holdfast.fanout;

import org.jspecify.annotations.NullMarked;
