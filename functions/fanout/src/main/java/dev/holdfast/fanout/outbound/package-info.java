/** Webhooks to the marketplace's backend, to the Standard Webhooks specification. */
@NullMarked
package dev.holdfast.fanout.outbound;

import org.jspecify.annotations.NullMarked;
