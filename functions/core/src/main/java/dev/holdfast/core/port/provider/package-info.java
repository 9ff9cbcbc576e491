/** The rails that money arrives and leaves on. A provider translates; it never writes the ledger. */
@NullMarked
package dev.holdfast.core.port.provider;

import org.jspecify.annotations.NullMarked;
