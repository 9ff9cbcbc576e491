/** Connects the use cases to AWS and to the outside world. */
@NullMarked
package dev.holdfast.adapters;

import org.jspecify.annotations.NullMarked;
