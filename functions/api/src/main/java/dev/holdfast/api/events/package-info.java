/** What each commit means to the outside world, and who may hear of it. It is derived, never stored. */
@NullMarked
package dev.holdfast.api.events;

import org.jspecify.annotations.NullMarked;
