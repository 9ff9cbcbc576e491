/** Every port of the core, in memory. Nothing here is thread-safe: a race is one call running inside another. */
@NullMarked
package dev.holdfast.core.memory;

import org.jspecify.annotations.NullMarked;
