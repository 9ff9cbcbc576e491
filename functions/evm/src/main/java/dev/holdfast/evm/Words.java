package dev.holdfast.evm;

import java.math.BigInteger;
import java.time.Instant;
import java.util.HexFormat;

/** What a contract returned, as 32-byte words. Reading past the end throws, where web3j's decoder may return nothing. */
record Words(String hex) {
    private static final int WORD_BYTES = 32;

    String word(int index) {
        int start = 2 + Math.multiplyExact(index, 2 * WORD_BYTES);
        return "0x" + hex.substring(start, start + 2 * WORD_BYTES);
    }

    BigInteger unsigned(int index) {
        return new BigInteger(1, bytes(index));
    }

    BigInteger signed(int index) {
        return new BigInteger(bytes(index));
    }

    Instant time(int index) {
        return Instant.ofEpochSecond(unsigned(index).longValueExact());
    }

    boolean bool(int index) {
        if (unsigned(index).bitLength() > 1) throw new IllegalArgumentException("Not a boolean");
        return unsigned(index).signum() == 1;
    }

    /** Where the elements start of the array that word {@code index} points at, which must have {@code length}. */
    int array(int index, int length) {
        int lengthAt = unsigned(index).intValueExact() / WORD_BYTES;
        if (unsigned(lengthAt).intValueExact() != length) throw new IllegalArgumentException("Wrong array length");
        return lengthAt + 1;
    }

    private byte[] bytes(int index) {
        return HexFormat.of().parseHex(word(index).substring(2));
    }
}
