/** Runs the template's functions from their deployable jars, as Lambda's Java runtime would. */
@NullMarked
package dev.holdfast.sandbox.lambda;

import org.jspecify.annotations.NullMarked;
