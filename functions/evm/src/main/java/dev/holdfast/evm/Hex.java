package dev.holdfast.evm;

import java.util.Locale;
import java.util.regex.Pattern;

/** Hex from a node, checked and in lower case. */
final class Hex {
    private static final Pattern DIGITS = Pattern.compile("0x[0-9a-f]*+");

    private Hex() {}

    static String bytes(String text) {
        String hex = text.toLowerCase(Locale.ROOT);
        if (hex.length() % 2 != 0 || !DIGITS.matcher(hex).matches()) throw new IllegalArgumentException("Not hex");
        return hex;
    }

    static String word(String text) {
        if (text.length() != 66) throw new IllegalArgumentException("Not 32 bytes");
        return bytes(text);
    }
}
