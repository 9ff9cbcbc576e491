package dev.holdfast.core.order;

import dev.holdfast.core.chain.Address;
import dev.holdfast.core.chain.Transfer;
import java.time.Instant;

/**
 * The final transfer that paid an instruction.
 *
 * @param signer the account that sent the transaction; for a Safe, the owner who executed it
 */
public record Settlement(Transfer transfer, Instant minedAt, long confirmations, Address signer) {}
