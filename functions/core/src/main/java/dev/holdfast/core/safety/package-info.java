/** Who may send money to an escrow, and who may be paid from one. */
@NullMarked
package dev.holdfast.core.safety;

import org.jspecify.annotations.NullMarked;
