/** The three tables. */
@NullMarked
package dev.holdfast.adapters.dynamo;

import org.jspecify.annotations.NullMarked;
