/** Runs {@code template.yaml} on one machine. Start at {@link dev.holdfast.sandbox.Sandbox}. */
@NullMarked
package dev.holdfast.sandbox;

import org.jspecify.annotations.NullMarked;
