/** Providers' webhooks, from being stored to being handled. */
@NullMarked
package dev.holdfast.store.inbox;

import org.jspecify.annotations.NullMarked;
