/** Proof that the journal is intact and that the chain holds what it says. */
@NullMarked
package dev.holdfast.core.usecase.audit;

import org.jspecify.annotations.NullMarked;
