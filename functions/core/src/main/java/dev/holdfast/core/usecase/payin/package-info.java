/** Money in: orders, intents, and booking the transfers that pay them. */
@NullMarked
package dev.holdfast.core.usecase.payin;

import org.jspecify.annotations.NullMarked;
