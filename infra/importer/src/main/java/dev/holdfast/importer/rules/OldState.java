package dev.holdfast.importer.rules;

/** What an old record's {@code status} and {@code escrowState} say together. */
public enum OldState {
    PENDING,
    FAILED,
    CANCELLED,
    /** Of a pay-in: in escrow. Of a payout: sent. */
    PAID,
    RELEASABLE,
    DISPUTED,
    PARTLY_REFUNDED,
    RELEASED,
    REFUNDED,
    /** The two contradict each other, are unknown, or describe a step that may or may not have finished. */
    UNCLEAR;

    /** Both in lower case, and empty where the record has none. */
    public static OldState ofPayIn(String status, String escrowState) {
        OldState said = of(status);
        return switch (escrowState) {
            case "" -> said;
            case "unfunded" -> said.isPaid() ? UNCLEAR : said;
            case "partial" -> said == PENDING ? said : UNCLEAR;
            case "failed", "cancelled" -> said == FAILED || said == CANCELLED ? said : UNCLEAR;
            case "funded" -> said == PAID ? PAID : UNCLEAR;
            case "releasable" -> said == PAID ? RELEASABLE : UNCLEAR;
            case "disputed" -> said == PAID ? DISPUTED : UNCLEAR;
            case "partially_refunded" -> said == PAID ? PARTLY_REFUNDED : UNCLEAR;
            case "released" -> said == PAID || said == RELEASED ? RELEASED : UNCLEAR;
            case "refunded" -> said == PAID || said == REFUNDED ? REFUNDED : UNCLEAR;
            default -> UNCLEAR;
        };
    }

    /** A payout's {@code escrowState} describes its pay-in, and is not used. */
    public static OldState ofPayout(String status) {
        return of(status).isPaid() ? PAID : of(status);
    }

    public boolean isPaid() {
        return this != PENDING && this != FAILED && this != CANCELLED && this != UNCLEAR;
    }

    private static OldState of(String status) {
        return switch (status) {
            case "pending", "processing" -> PENDING;
            case "failed", "expired" -> FAILED;
            case "cancelled", "canceled" -> CANCELLED;
            case "confirmed", "completed", "success", "paid" -> PAID;
            case "released" -> RELEASED;
            case "refunded" -> REFUNDED;
            default -> UNCLEAR;
        };
    }
}
