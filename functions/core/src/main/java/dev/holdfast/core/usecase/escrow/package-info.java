/** Money at rest: delivery, disputes and corrections. */
@NullMarked
package dev.holdfast.core.usecase.escrow;

import org.jspecify.annotations.NullMarked;
