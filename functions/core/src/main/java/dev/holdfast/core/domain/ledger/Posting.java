package dev.holdfast.core.domain.ledger;

import dev.holdfast.core.domain.money.Money;

/** One movement. It names both sides and one amount, so it cannot be unbalanced. */
public record Posting(String paymentId, Type type, Custody custody, Account from, Account to, Money amount) {
    /** Why money moved. */
    public enum Type {
        RECEIPT,
        /** On a network that we cannot read, with the provider as the only evidence. */
        REPORTED_RECEIPT,
        /** With the database of an older system as the only evidence. */
        IMPORTED_RECEIPT,
        LAPSE,
        ACCEPTANCE,
        DELIVERY,
        DISPUTE,
        RESOLUTION,
        RESERVATION,
        PAYOUT,
        REPORTED_PAYOUT,
        IMPORTED_PAYOUT,
        FEE,
        REVERSAL,
        ADJUSTMENT;

        public boolean isReceipt() {
            return this == RECEIPT || this == REPORTED_RECEIPT || this == IMPORTED_RECEIPT;
        }
    }

    public Posting {
        if (from == to) throw new IllegalStateException("A posting from " + from + " to itself");
    }
}
