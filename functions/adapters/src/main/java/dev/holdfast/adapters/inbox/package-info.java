/** Providers' webhooks, from being stored to being handled. */
@NullMarked
package dev.holdfast.adapters.inbox;

import org.jspecify.annotations.NullMarked;
