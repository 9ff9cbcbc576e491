/** What the escrow needs to know about a blockchain, and the port through which it asks. */
@NullMarked
package dev.holdfast.core.chain;

import org.jspecify.annotations.NullMarked;
