/** Request Network's API, webhooks and contracts. Start at {@link dev.holdfast.providers.requestnetwork.RequestClient}. */
@NullMarked
package dev.holdfast.providers.requestnetwork;

import org.jspecify.annotations.NullMarked;
