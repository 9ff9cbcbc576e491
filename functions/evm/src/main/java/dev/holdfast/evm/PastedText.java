package dev.holdfast.evm;

/** Text that came through a clipboard. */
final class PastedText {
    private PastedText() {}

    /** Also removes what {@link String#strip} leaves: no-break spaces, a byte order mark, zero-width characters. */
    static String trim(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && isInvisible(text.charAt(start))) start++;
        while (start < end && isInvisible(text.charAt(end - 1))) end--;
        return text.substring(start, end);
    }

    private static boolean isInvisible(char c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c) || Character.getType(c) == Character.FORMAT;
    }
}
