package dev.holdfast.core.domain.review;

import dev.holdfast.core.domain.chain.Transfer;
import java.time.Instant;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Something on a chain that no order can account for, waiting for a person. Its id is the same whoever finds it. */
public record Finding(
        String id,
        Kind kind,
        String network,
        String detail,
        @Nullable Transfer transfer,
        @Nullable String paymentId,
        Instant foundAt) {
    /** What was found. */
    public enum Kind {
        /** Money reached the escrow wallet from a sender who signed for no payment. */
        UNCLAIMED_TRANSFER,
        /** Money left the escrow wallet without an instruction. */
        UNEXPLAINED_OUTFLOW,
        /** A deposit address received more than any node's logs show. */
        MISSING_TRANSFER,
        /** A transfer reached one of our addresses and could not be booked. */
        UNBOOKED_TRANSFER,
        /** No node gives the receipt of a transaction that pays one of our addresses. */
        UNREAD_TRANSACTION,
        /** The chain holds less than the ledger owes. */
        SHORTFALL,
        /** A provider reports a payment that the chain does not show. */
        PROVIDER_DISAGREES,
        BROKEN_JOURNAL;

        /** An audit ends a shortfall, and an unread transaction's finding is the poller's only reminder of it. */
        public boolean isDismissible() {
            return this != SHORTFALL && this != UNREAD_TRANSACTION;
        }
    }

    public static Finding about(Transfer transfer, Kind kind, String detail, @Nullable String paymentId, Instant now) {
        return new Finding(
                idOf(kind, transfer.id().toString()), kind, transfer.id().network(), detail, transfer, paymentId, now);
    }

    public static String idOf(Kind kind, String subject) {
        return kind.name().toLowerCase(Locale.ROOT) + ":" + subject;
    }
}
