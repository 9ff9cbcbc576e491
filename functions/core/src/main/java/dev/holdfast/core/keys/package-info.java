/**
 * Ports for what must be unique or findable across orders. All reads are consistent. An entry is written before the
 * commit that needs it, so an entry may have no commit behind it, but never the reverse.
 */
@NullMarked
package dev.holdfast.core.keys;

import org.jspecify.annotations.NullMarked;
