package dev.holdfast.providers.requestnetwork;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.providers.wire.Unreadable;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/**
 * Reads ABI data front to back, and insists that each offset points at the very next word. That is how encoders lay it
 * out, and it leaves no room for bytes that a contract would read and this reader would skip.
 */
final class AbiReader {
    private static final int WORD_DIGITS = 64;
    private static final int WORD_BYTES = 32;
    private static final int ADDRESS_DIGITS = 40;
    private static final int REFERENCE_DIGITS = 16;
    private static final Pattern HEX = Pattern.compile("[0-9a-f]*+");

    private final String digits;
    private int position;

    /** @param digits lower-case hex, without {@code 0x} or a selector */
    AbiReader(String digits) {
        if (digits.length() % WORD_DIGITS != 0 || !HEX.matcher(digits).matches())
            throw new Unreadable("the data is not whole words of hex");
        this.digits = digits;
    }

    /** In words. */
    int position() {
        return position;
    }

    BigInteger number() {
        return new BigInteger(word(), 16);
    }

    Address address() {
        String word = word();
        int padding = WORD_DIGITS - ADDRESS_DIGITS;
        if (!word.startsWith("0".repeat(padding))) throw new Unreadable("an address has stray bits");
        return new Address("0x" + word.substring(padding));
    }

    /** Dynamic bytes that hold a payment reference. */
    PaymentReference reference() {
        boolean rightLength = number().equals(BigInteger.valueOf(REFERENCE_DIGITS / 2));
        String word = word();
        if (!rightLength || !word.endsWith("0".repeat(WORD_DIGITS - REFERENCE_DIGITS)))
            throw new Unreadable("a reference is not eight bytes");
        return new PaymentReference(word.substring(0, REFERENCE_DIGITS));
    }

    /** Checks that an offset, counted from word {@code base}, points here. */
    void arriveAt(int base, BigInteger offset) {
        if (!offset.equals(BigInteger.valueOf((long) (position - base) * WORD_BYTES)))
            throw new Unreadable("an offset points elsewhere");
    }

    <T> List<T> fixedElements(Supplier<T> element) {
        int length = length();
        var elements = new ArrayList<T>();
        for (int i = 0; i < length; i++) elements.add(element.get());
        return elements;
    }

    <T> List<T> dynamicElements(Supplier<T> element) {
        int base = position + 1;
        var elements = new ArrayList<T>();
        for (BigInteger offset : fixedElements(this::number)) {
            arriveAt(base, offset);
            elements.add(element.get());
        }
        return elements;
    }

    void end() {
        if (position * WORD_DIGITS != digits.length()) throw new Unreadable("data follows the last argument");
    }

    private int length() {
        BigInteger length = number();
        if (length.compareTo(BigInteger.valueOf(digits.length() / WORD_DIGITS)) > 0)
            throw new Unreadable("an array is longer than the data");
        return length.intValue();
    }

    private String word() {
        int start = position++ * WORD_DIGITS;
        if (start >= digits.length()) throw new Unreadable("the data ends early");
        return digits.substring(start, start + WORD_DIGITS);
    }
}
