/** Joins the use cases, the store and the API into functions that Lambda can run. */
@NullMarked
package dev.holdfast.runtime;

import org.jspecify.annotations.NullMarked;
