/** SHKeeper as its source behaves, hazards included. */
@NullMarked
package dev.holdfast.sandbox.providers.shkeeper;

import org.jspecify.annotations.NullMarked;
