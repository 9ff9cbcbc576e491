package dev.holdfast.importer.rules;

import dev.holdfast.core.domain.ledger.Custody;
import dev.holdfast.core.domain.money.Money;
import org.jspecify.annotations.Nullable;

/**
 * What became of one record.
 *
 * @param reason why it was not migrated; or, for one that was, what an operator should know about it
 * @param owed what a pay-in's custodian must now have for it
 */
public record ImportResult(
        String id,
        Verdict verdict,
        @Nullable String reason,
        @Nullable Owed owed) {
    /** Every record gets exactly one. */
    public enum Verdict {
        MIGRATED,
        /** Nothing in it is new. */
        SKIPPED,
        /** Stored and in review, with nothing booked on its word. */
        AMBIGUOUS,
        /** Not stored. */
        FAILED
    }

    /** Money that the ledger says is still in someone's custody. */
    public record Owed(Custody custody, Money amount) {}
}
