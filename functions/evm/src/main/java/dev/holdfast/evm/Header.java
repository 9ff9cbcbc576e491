package dev.holdfast.evm;

import dev.holdfast.core.domain.chain.Block;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.stream.IntStream;
import org.web3j.crypto.Hash;
import org.web3j.protocol.core.methods.response.EthBlock;
import org.web3j.utils.Numeric;

/** A block, and the Bloom filter over its logs' addresses and topics. */
record Header(Block block, BigInteger logsBloom) {
    static Header of(EthBlock.Block block) {
        return new Header(
                new Block(
                        block.getNumber().longValueExact(),
                        Hex.word(block.getHash()),
                        Instant.ofEpochSecond(block.getTimestamp().longValueExact())),
                block.getLogsBloom() == null ? BigInteger.ZERO : Numeric.toBigInt(block.getLogsBloom()));
    }

    /** An entry sets three of 2,048 bits, chosen by the first three pairs of bytes of its hash. */
    boolean mayHaveLogged(String addressOrTopic) {
        ByteBuffer hash = ByteBuffer.wrap(Hash.sha3(Numeric.hexStringToByteArray(addressOrTopic)));
        return IntStream.of(0, 2, 4).allMatch(at -> logsBloom.testBit(hash.getShort(at) & 2047));
    }
}
