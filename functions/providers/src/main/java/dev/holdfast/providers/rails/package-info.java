/** Request Network and SHKeeper behind core's provider interface. */
@NullMarked
package dev.holdfast.providers.rails;

import org.jspecify.annotations.NullMarked;
