/** Reads a SAM template and resolves it into the resources that the sandbox runs. */
@NullMarked
package dev.holdfast.sandbox.template;

import org.jspecify.annotations.NullMarked;
