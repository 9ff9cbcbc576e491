package dev.holdfast.core.domain.review;

import dev.holdfast.core.domain.chain.Receipt;
import dev.holdfast.core.domain.chain.Transfer;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Something that no order's books show, waiting for a person. Its id is the same whoever finds it.
 *
 * @param paymentIds those that a shortfall can be traced to
 */
public record Finding(
        String id,
        Kind kind,
        String network,
        String detail,
        @Nullable Transfer transfer,
        @Nullable String paymentId,
        Instant foundAt,
        @Nullable List<String> paymentIds) {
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
        BROKEN_JOURNAL,
        /** The gate did not find a payout's own money. */
        NOT_BACKED,
        /** The gate refused a payout for another reason. */
        PAYOUT_REFUSED,
        /** No node can show what spent a plain payout's nonce. */
        UNPROVEN_PAYOUT;

        /** The others end with their cause, and dismissing one would silence it for good. */
        public boolean isDismissible() {
            return this != SHORTFALL && this != UNREAD_TRANSACTION && this != NOT_BACKED && this != PAYOUT_REFUSED;
        }
    }

    public Finding(
            String id,
            Kind kind,
            String network,
            String detail,
            @Nullable Transfer transfer,
            @Nullable String paymentId,
            Instant foundAt) {
        this(id, kind, network, detail, transfer, paymentId, foundAt, null);
    }

    public static Finding about(Transfer transfer, Kind kind, String detail, @Nullable String paymentId, Instant now) {
        return new Finding(
                idOf(kind, transfer.id().toString()), kind, transfer.id().network(), detail, transfer, paymentId, now);
    }

    public static String idOf(Kind kind, String subject) {
        return kind.name().toLowerCase(Locale.ROOT) + ":" + subject;
    }

    /** How the ids of this kind's findings about one transaction begin. */
    public static String idPrefix(Kind kind, Receipt receipt) {
        return idOf(kind, receipt.transfers().get(0).id().network() + ":" + receipt.hash() + ":");
    }
}
