/** The three tables. */
@NullMarked
package dev.holdfast.store.dynamo;

import org.jspecify.annotations.NullMarked;
