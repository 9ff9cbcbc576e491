package dev.holdfast.evm;

import dev.holdfast.core.domain.chain.Address;
import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/**
 * Reads ABI data as 32-byte words, by index or front to back. Reading past the end throws, where web3j's decoder may
 * return nothing.
 *
 * <p>Front to back, it insists that each offset points at the very next word. That is how encoders lay it out, and it
 * leaves no room for bytes that a contract would read and this reader would skip.
 */
public final class AbiReader {
    private static final int WORD_BYTES = 32;
    private static final int WORD_DIGITS = 2 * WORD_BYTES;
    private static final Pattern HEX = Pattern.compile("[0-9a-f]*+");

    private final String digits;
    private int position;

    /** The data does not have the shape that was asked for. The message never quotes it. */
    public static final class Malformed extends RuntimeException {
        private static final long serialVersionUID = 1L;

        public Malformed(String message) {
            super(message);
        }
    }

    /** For a node's answer, which {@link Hex} has checked. */
    AbiReader(String hex) {
        this.digits = hex.substring(2);
    }

    /** For data from anyone else: lower-case hex, without {@code 0x} or a selector */
    public static AbiReader ofWholeWords(String digits) {
        if (digits.length() % WORD_DIGITS != 0 || !HEX.matcher(digits).matches())
            throw new Malformed("the data is not whole words of hex");
        return new AbiReader("0x" + digits);
    }

    String hex() {
        return "0x" + digits;
    }

    String word(int index) {
        int start = Math.multiplyExact(index, WORD_DIGITS);
        if (start < 0 || start > digits.length() - WORD_DIGITS) throw new Malformed("the data ends early");
        return "0x" + digits.substring(start, start + WORD_DIGITS);
    }

    BigInteger unsigned(int index) {
        return new BigInteger(word(index).substring(2), 16);
    }

    BigInteger signed(int index) {
        return new BigInteger(HexFormat.of().parseHex(word(index).substring(2)));
    }

    Instant time(int index) {
        return Instant.ofEpochSecond(unsigned(index).longValueExact());
    }

    boolean bool(int index) {
        if (unsigned(index).bitLength() > 1) throw new Malformed("a boolean has stray bits");
        return unsigned(index).signum() == 1;
    }

    /** Where the elements start of the array that word {@code index} points at, which must have {@code length}. */
    int array(int index, int length) {
        int lengthAt = unsigned(index).intValueExact() / WORD_BYTES;
        if (unsigned(lengthAt).intValueExact() != length) throw new Malformed("an array has the wrong length");
        return lengthAt + 1;
    }

    /** The index of the next word. */
    public int position() {
        return position;
    }

    public String nextWord() {
        return word(position++);
    }

    public BigInteger number() {
        return unsigned(position++);
    }

    public Address address() {
        return Abi.addressIn(nextWord()).orElseThrow(() -> new Malformed("an address has stray bits"));
    }

    /** Checks that an offset, counted from word {@code base}, points here. */
    public void arriveAt(int base, BigInteger offset) {
        if (!offset.equals(BigInteger.valueOf((long) (position - base) * WORD_BYTES)))
            throw new Malformed("an offset points elsewhere");
    }

    public <T> List<T> fixedElements(Supplier<T> element) {
        BigInteger length = number();
        if (length.compareTo(BigInteger.valueOf(digits.length() / WORD_DIGITS)) > 0)
            throw new Malformed("an array is longer than the data");
        var elements = new ArrayList<T>();
        for (int i = 0; i < length.intValue(); i++) elements.add(element.get());
        return elements;
    }

    public <T> List<T> dynamicElements(Supplier<T> element) {
        int base = position + 1;
        var elements = new ArrayList<T>();
        for (BigInteger offset : fixedElements(this::number)) {
            arriveAt(base, offset);
            elements.add(element.get());
        }
        return elements;
    }

    public void end() {
        if (position * WORD_DIGITS != digits.length()) throw new Malformed("data follows the last argument");
    }
}
