/** Money at rest: delivery, disputes and corrections. */
@NullMarked
package dev.holdfast.core.escrow;

import org.jspecify.annotations.NullMarked;
