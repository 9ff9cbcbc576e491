/** Who may send money to an escrow, and where it may be paid. */
@NullMarked
package dev.holdfast.core.usecase.address;

import org.jspecify.annotations.NullMarked;
