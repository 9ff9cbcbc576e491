package dev.holdfast.providers.requestnetwork;

import dev.holdfast.providers.wire.Document;
import java.util.Locale;

/** What a webhook, a request's status and a row of a search have in common. */
final class PaymentFields {
    private PaymentFields() {}

    /** One spelling for what the API writes in several. A hash from a chain that is not EVM stays as it is. */
    static String hash(String text) {
        String lower = text.toLowerCase(Locale.ROOT);
        if (lower.matches("[0-9a-f]{64}")) return "0x" + lower;
        return lower.matches("0x[0-9a-f]{64}") ? lower : text;
    }

    /**
     * Throws if one of these amounts, or a fee's, is malformed. None is kept: the API's documents disagree on their unit,
     * and the chain is the authority on what was paid.
     */
    static void checkAmounts(Document payment, String... fields) {
        for (String field : fields) payment.findAmount(field);
        payment.listOrEmpty("fees", fee -> fee.findAmount("amount"));
    }
}
