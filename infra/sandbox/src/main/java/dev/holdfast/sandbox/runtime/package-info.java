/** Runs a function in a JVM of its own, under the runtime interface client that Lambda uses. */
@NullMarked
package dev.holdfast.sandbox.runtime;

import org.jspecify.annotations.NullMarked;
