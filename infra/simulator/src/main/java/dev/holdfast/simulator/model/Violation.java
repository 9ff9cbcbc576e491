package dev.holdfast.simulator.model;

/** The service broke a promise. */
public final class Violation extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** What can go wrong. */
    public enum Kind {
        /** More left the wallet than was authorised, or money was freed while its payout could still be mined. */
        PAID_TWICE,
        /** One transfer was booked twice. */
        COUNTED_TWICE,
        /** Money moved on the chain, and neither the books nor the review queue show it. */
        LOST,
        OVERDRAWN,
        HANDED_OUT_IN_DISPUTE,
        /** Somebody is to receive more than the order gave or awarded them, or other than an admin asked. */
        OVERPAID,
        /** A payout is handed out that other orders' money would have to pay. */
        NOT_ITS_MONEY,
        /** A payout is handed out for a frozen, replaced or unusable address, or in another token. */
        WRONG_RECIPIENT,
        /** A party used an admin's rights, or one admin did what takes two. */
        SELF_DEALING,
        /** A checkout goes on under an offer, a token or a wallet that no longer holds. */
        STALE_TERMS,
        /** Money is missing, and the audit does not say so, or no longer does. */
        MISSED_ALARM,
        /** A fact has no final transfer behind it. */
        UNPROVEN,
        /** A step that the rules forbid, or a wrong amount. */
        AGAINST_THE_RULES,
        /** The service's balances differ from the model's. */
        BOOKS_DIFFER,
        /** One idempotency key had two effects or two answers. */
        REPEATED,
        /** A shortfall or a review item with no cause. */
        FALSE_ALARM,
        /** Something did not settle after the faults had stopped. */
        STUCK,
        /** The service threw something other than a refusal. */
        EXCEPTION
    }

    private final Kind kind;

    public Violation(Kind kind, String detail) {
        super(detail);
        this.kind = kind;
    }

    /** The detail is a format, so that a check which holds costs nothing. */
    @SuppressWarnings("AnnotateFormatMethod") // The annotation would be this module's only use of its library.
    public static void unless(boolean holds, Kind kind, String detail, Object... arguments) {
        if (!holds) throw new Violation(kind, detail.formatted(arguments));
    }

    public Kind kind() {
        return kind;
    }
}
