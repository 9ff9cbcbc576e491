/**
 * EVM chains over JSON-RPC, and the transactions that an operator's wallet signs. {@link dev.holdfast.evm.EvmChains} is
 * the way in.
 */
@NullMarked
package dev.holdfast.evm;

import org.jspecify.annotations.NullMarked;
