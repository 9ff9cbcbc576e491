/** Values, facts and rules. Nothing here calls a port, reads a clock or names a provider outside the stored types. */
@NullMarked
package dev.holdfast.core.domain;

import org.jspecify.annotations.NullMarked;
