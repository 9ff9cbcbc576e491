package dev.holdfast.core.domain.order;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.TransferId;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.journal.Stamp;
import dev.holdfast.core.domain.money.Money;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Something that happened to one payment. */
public sealed interface PaymentFact extends OrderFact {
    String paymentId();

    void applyTo(Payment payment, Stamp stamp);

    @Override
    default void applyTo(Order order, Stamp stamp) {
        Payment payment = order.payment(paymentId());
        applyTo(payment, stamp);
        payment.updated = stamp;
    }

    record PaymentOpened(Terms terms) implements PaymentFact {
        @Override
        public String paymentId() {
            return terms.paymentId();
        }

        @Override
        public void applyTo(Order order, Stamp stamp) {
            order.add(new Payment(order.id(), terms, stamp));
        }

        @Override
        public void applyTo(Payment payment, Stamp stamp) {
            throw new IllegalStateException("Payment " + payment.id() + " is already open");
        }
    }

    /** The caller's own keys, each with its value as JSON text. */
    record MetadataSet(String paymentId, Map<String, String> entries) implements PaymentFact {
        @Override
        public void applyTo(Payment payment, Stamp stamp) {
            payment.metadata.putAll(entries);
            payment.edits.countMetadata(Party.of(stamp.actor(), payment), entries.keySet());
        }
    }

    /** {@code network} is null for the payment's own. */
    record RefundAddressStated(
            String paymentId, Address address, @Nullable String network) implements PaymentFact {
        @Override
        public void applyTo(Payment payment, Stamp stamp) {
            Party party = Party.of(stamp.actor(), payment);
            payment.refundAddresses =
                    payment.refundAddresses.with(network, RefundAddressBook.Stated.by(party, address, stamp));
            payment.edits.countAddress(party);
        }
    }

    /** The wallet signed for this payment, so its transfers to the escrow wallet may count. */
    record PayerProven(String paymentId, Address wallet) implements PaymentFact {
        @Override
        public void applyTo(Payment payment, Stamp stamp) {
            payment.payers.add(wallet);
            payment.edits.countAddress(Party.of(stamp.actor(), payment));
        }
    }

    /** What the buyer says about a direct payment. It proves nothing. */
    record PayerClaimed(
            String paymentId,
            @Nullable Address wallet,
            @Nullable TxHash txHash) implements PaymentFact {
        @Override
        public void applyTo(Payment payment, Stamp stamp) {
            if (wallet != null) payment.claimedWallet = wallet;
            if (txHash != null) payment.claimedTxHash = txHash;
            payment.edits.countAddress(Party.of(stamp.actor(), payment));
        }
    }

    /** What the provider last said, for display. */
    record ProviderNoted(
            String paymentId,
            Map<String, String> details,
            @Nullable Instant webhookAt) implements PaymentFact {
        @Override
        public void applyTo(Payment payment, Stamp stamp) {
            payment.providerDetails.putAll(details);
            payment.providerNotes++;
            if (webhookAt != null) payment.lastWebhookAt = webhookAt;
        }
    }

    record TransferSighted(String paymentId, Sighting sighting) implements PaymentFact {
        @Override
        public void applyTo(Payment payment, Stamp stamp) {
            payment.sighting = sighting;
            payment.sightings++;
            if (payment.firstSeenAt == null) payment.firstSeenAt = stamp.at();
        }
    }

    /** A reorg took the sighted transfer away. */
    record SightingLost(String paymentId) implements PaymentFact {
        @Override
        public void applyTo(Payment payment, Stamp stamp) {
            payment.sighting = null;
        }
    }

    record TransferReceived(String paymentId, Arrival arrival) implements PaymentFact {
        @Override
        public void applyTo(Payment payment, Stamp stamp) {
            TransferId id = arrival.transfer().id();
            if (payment.hasReceived(id)) throw new IllegalStateException("Transfer " + id + " is booked twice");
            payment.arrivals.add(arrival);
            if (payment.sighting != null && payment.sighting.txHash().equals(id.txHash())) payment.sighting = null;
            if (payment.firstSeenAt == null) payment.firstSeenAt = stamp.at();
        }
    }

    record DustBooked(String paymentId, Dust dust) implements PaymentFact {
        @Override
        public void applyTo(Payment payment, Stamp stamp) {
            payment.dust.put(dust.total().asset(), dust);
            payment.dustBookings.add(stamp.at());
        }
    }

    record PaymentClosed(String paymentId, Closure closure) implements PaymentFact {
        @Override
        public void applyTo(Payment payment, Stamp stamp) {
            payment.closure = closure;
            payment.closedAt = stamp.at();
            payment.sighting = null;
        }
    }

    /**
     * This payment's offer is accepted and all others are rejected.
     *
     * @param reason an admin's, if they accepted late, short or blocked money
     */
    record EscrowFunded(String paymentId, @Nullable String reason) implements PaymentFact {
        @Override
        public void applyTo(Payment payment, Stamp stamp) {
            payment.fundedAt = stamp.at();
            payment.closure = null;
            payment.closedAt = null;
            payment.sighting = null;
        }
    }

    record Shipped(String paymentId, @Nullable Instant deliveryAssumedAt) implements PaymentFact {
        @Override
        public void applyTo(Payment payment, Stamp stamp) {
            payment.shippedAt = stamp.at();
            payment.deliveryAssumedAt = deliveryAssumedAt;
        }
    }

    record Delivered(String paymentId) implements PaymentFact {
        @Override
        public void applyTo(Payment payment, Stamp stamp) {
            payment.delivered = true;
        }
    }

    record DisputeOpened(String paymentId, String reason) implements PaymentFact {
        @Override
        public void applyTo(Payment payment, Stamp stamp) {
            payment.dispute = new Dispute(reason, stamp);
        }
    }

    record DisputeResolved(String paymentId, Money sellerAmount, Money buyerAmount, String reason)
            implements PaymentFact {
        @Override
        public void applyTo(Payment payment, Stamp stamp) {
            payment.dispute = null;
            payment.lastRulingVersion = stamp.version();
            payment.delivered = true;
            payment.awardedToBuyer = payment.awardedToBuyer.plus(buyerAmount);
        }
    }

    /** An admin's correction or note; any postings beside it say what moved. */
    record Adjusted(String paymentId, String reason) implements PaymentFact {
        @Override
        public void applyTo(Payment payment, Stamp stamp) {
            payment.notes.put(stamp.version(), reason);
        }
    }

    record SecondAdminAsked(String paymentId, String what, String reason) implements PaymentFact {
        @Override
        public void applyTo(Payment payment, Stamp stamp) {
            payment.askedOfSecondAdmin.put(what, stamp);
            payment.notes.put(stamp.version(), "Asked of a second admin: " + what + ". " + reason);
        }
    }

    record SecondAdminAgreed(String paymentId, String what) implements PaymentFact {
        @Override
        public void applyTo(Payment payment, Stamp stamp) {
            payment.askedOfSecondAdmin.remove(what);
        }
    }

    /** Two admins say that the operator has put {@code missing}, which this payment lacks, into {@code wallet}. */
    record LossMadeGood(String paymentId, Money missing, Address wallet, String reason) implements PaymentFact {
        @Override
        public void applyTo(Payment payment, Stamp stamp) {
            payment.madeGood
                    .computeIfAbsent(wallet, first -> new HashMap<>())
                    .put(missing.asset(), new MadeGood(missing, payment.booked(missing.asset())));
            payment.notes.put(stamp.version(), "Made good: " + missing + ". " + reason);
        }
    }
}
