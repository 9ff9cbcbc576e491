/** The operator's settings. */
@NullMarked
package dev.holdfast.core.domain.policy;

import org.jspecify.annotations.NullMarked;
