/** Uses a running sandbox as an outsider would: through its public API, knowing only {@code sandbox.json}. */
@NullMarked
package dev.holdfast.sandbox.client;

import org.jspecify.annotations.NullMarked;
