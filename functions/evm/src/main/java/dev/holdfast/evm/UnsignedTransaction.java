package dev.holdfast.evm;

import dev.holdfast.core.domain.chain.Address;
import java.math.BigInteger;

/**
 * A call for somebody else's wallet to sign. The wallet picks the nonce and the gas.
 *
 * @param data calldata in hex, with {@code 0x}
 * @param value native coin in wei
 */
public record UnsignedTransaction(long chainId, Address from, Address to, String data, BigInteger value) {}
