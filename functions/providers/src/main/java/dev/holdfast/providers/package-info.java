/** What the providers' clients and webhooks have in common. Nothing in this module decides anything about the ledger. */
@NullMarked
package dev.holdfast.providers;

import org.jspecify.annotations.NullMarked;
