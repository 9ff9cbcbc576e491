package dev.holdfast.core.domain.order;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;

/**
 * A purchase request. One that the marketplace never registered is private to its buyer, so that two buyers can use the
 * same id without meeting.
 */
public record OrderId(String purchaseRequestId, @Nullable String privateTo) {
    private static final String TEMPLATE_PREFIX = "template-checkout-";
    private static final String JOURNAL_PREFIX = "order/";

    public static OrderId registered(String purchaseRequestId) {
        return new OrderId(purchaseRequestId, null);
    }

    public static boolean isJournal(String journal) {
        return journal.startsWith(JOURNAL_PREFIX);
    }

    public static OrderId ofJournal(String journal) {
        int lengthEnd = journal.indexOf('/', JOURNAL_PREFIX.length());
        int buyerEnd = lengthEnd + 1 + Integer.parseInt(journal.substring(JOURNAL_PREFIX.length(), lengthEnd));
        String buyer = journal.substring(lengthEnd + 1, buyerEnd);
        return new OrderId(journal.substring(buyerEnd), buyer.isEmpty() ? null : buyer);
    }

    /** Ids are opaque and may hold any separator, so the buyer's is set off by its length. */
    public String journal() {
        String buyer = requireNonNullElse(privateTo, "");
        return JOURNAL_PREFIX + buyer.length() + "/" + buyer + purchaseRequestId;
    }

    public boolean isTemplateCheckout() {
        return purchaseRequestId.startsWith(TEMPLATE_PREFIX);
    }
}
