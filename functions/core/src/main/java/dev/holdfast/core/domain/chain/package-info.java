/** What the escrow needs to know about a blockchain. */
@NullMarked
package dev.holdfast.core.domain.chain;

import org.jspecify.annotations.NullMarked;
