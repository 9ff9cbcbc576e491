/** Rules for money at rest: delivery, disputes and corrections. */
@NullMarked
package dev.holdfast.core.domain.escrow;

import org.jspecify.annotations.NullMarked;
