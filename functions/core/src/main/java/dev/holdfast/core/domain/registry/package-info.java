/** What old money means, whatever the settings become: the assets and wallets in use, and moves of custody. */
@NullMarked
package dev.holdfast.core.domain.registry;

import org.jspecify.annotations.NullMarked;
