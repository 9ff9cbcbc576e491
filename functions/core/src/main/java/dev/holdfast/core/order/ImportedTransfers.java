package dev.holdfast.core.order;

import dev.holdfast.core.chain.Address;
import dev.holdfast.core.chain.TransferId;
import dev.holdfast.core.chain.TxHash;
import dev.holdfast.core.keys.TransferClaims;
import java.util.Optional;

/**
 * An old record names a transaction but no log. So its transfer has an id that stands for all that the transaction paid
 * to one address, and the real logs must be kept from being booked beside it.
 */
public final class ImportedTransfers {
    /** Below every log index, and below those that stand for a provider's report. */
    private static final long HIGHEST_INDEX = -(1L << 40);

    private ImportedTransfers() {}

    public static TransferId idOf(String network, TxHash txHash, Address receiver) {
        return new TransferId(
                network,
                txHash,
                HIGHEST_INDEX - Integer.toUnsignedLong(receiver.value().hashCode()));
    }

    public static boolean isImported(TransferId id) {
        return id.logIndex() <= HIGHEST_INDEX;
    }

    /** The claim of the old record that names this transaction as paying {@code receiver}, or does not say whom. */
    public static Optional<TransferClaims.Claim> claimOn(TransferClaims claims, TransferId id, Address receiver) {
        return claims.find(idOf(id.network(), id.txHash(), receiver))
                .or(() -> claims.find(idOf(id.network(), id.txHash(), Address.ZERO)));
    }

    /** Whether booking {@code arrival} would count money again that an import has counted, or has put in review. */
    static boolean repeats(TransferClaims claims, Order order, Payment payment, Arrival arrival) {
        TransferId id = arrival.transfer().id();
        // An invoice can change hands between a report and its commit, and each holder has its own id for a deposit.
        if (id.isReported()
                && !isImported(id)
                && ExternalIds.sharingWith(payment, order).anyMatch(other -> other.hasReceivedIn(id.txHash())))
            return true;
        Optional<Origin> origin = payment.origin();
        // An invoice can have been paid in parts, of which the old record names one.
        if (payment.hasImportedReceipt()
                && payment.rail().hasOwnAddress()
                && !arrival.minedAt().isAfter(origin.orElseThrow().updatedAt())) return true;
        return (origin.isPresent() || !payment.rail().hasOwnAddress())
                && claimOn(claims, id, arrival.transfer().to())
                        .filter(claim -> !claim.owner().equals(payment.id()))
                        .isPresent();
    }
}
