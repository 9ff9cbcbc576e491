/** Rules for money in: intents, prices, and what a transfer does to the books. */
@NullMarked
package dev.holdfast.core.domain.payin;

import org.jspecify.annotations.NullMarked;
