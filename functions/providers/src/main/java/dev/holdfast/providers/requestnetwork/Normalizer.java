package dev.holdfast.providers.requestnetwork;

import java.util.Locale;

/** One spelling for what the API writes in several. Text from a chain that is not EVM stays as it is. */
final class Normalizer {
    private Normalizer() {}

    static String hash(String text) {
        String lower = text.toLowerCase(Locale.ROOT);
        if (lower.matches("[0-9a-f]{64}")) return "0x" + lower;
        return lower.matches("0x[0-9a-f]{64}") ? lower : text;
    }

    static String address(String text) {
        return text.matches("0[xX]\\p{XDigit}{40}") ? text.toLowerCase(Locale.ROOT) : text;
    }

    static String network(String text) {
        return RequestChain.named(text).map(RequestChain::network).orElse(text);
    }
}
