/** Many orders on every rail, while everything around the service fails. */
@NullMarked
package dev.holdfast.bench.soak;

import org.jspecify.annotations.NullMarked;
