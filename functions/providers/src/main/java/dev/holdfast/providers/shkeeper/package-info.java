/** SHKeeper's API and callbacks. Start at {@link dev.holdfast.providers.shkeeper.ShkeeperClient}. */
@NullMarked
package dev.holdfast.providers.shkeeper;

import org.jspecify.annotations.NullMarked;
