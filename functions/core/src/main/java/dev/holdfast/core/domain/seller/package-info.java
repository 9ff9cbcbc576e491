/** Where sellers are paid. Each seller has a journal of their own. */
@NullMarked
package dev.holdfast.core.domain.seller;

import org.jspecify.annotations.NullMarked;
