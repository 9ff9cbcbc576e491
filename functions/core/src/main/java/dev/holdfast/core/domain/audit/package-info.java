/** What is owed, and whether the chain holds it. */
@NullMarked
package dev.holdfast.core.domain.audit;

import org.jspecify.annotations.NullMarked;
