package dev.holdfast.core.usecase.gate;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.order.RecipientProof;
import dev.holdfast.core.domain.payout.GateRules;
import dev.holdfast.core.domain.payout.PlannedPayout;
import dev.holdfast.core.domain.seller.Seller;
import dev.holdfast.core.domain.seller.SellerFact;
import dev.holdfast.core.usecase.address.Destinations;
import dev.holdfast.core.usecase.address.RefundAddresses;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds out who is to be paid now, and on whose word. */
public record RecipientEvidence(
        Destinations destinations,
        RefundAddresses refundAddresses,
        @Nullable Address feeWallet) {
    /** An address, and how it came to be the recipient. */
    public record Chosen(Address address, RecipientProof proof) {}

    /** Where a new payout of this kind would go. Empty if the party has named no address. */
    public Optional<Chosen> chosenFor(Payment payment, Plan.Kind kind, String network, Instant now) {
        return switch (kind) {
            case RELEASE -> {
                Seller seller = sellerOf(payment);
                yield seller.active(network, now).map(set -> new Chosen(set.address(), seller.proofOf(set)));
            }
            case REFUND ->
                payment.refundAddresses().on(network).map(stated -> new Chosen(stated.address(), stated.proof()));
            case FEE -> Optional.of(new Chosen(requireFeeWallet(), RecipientProof.SETTING));
        };
    }

    public Address requireFeeWallet() {
        if (feeWallet == null) throw Refusal.conflict("fee_wallet_missing", "The FeeWallet parameter is not set");
        return feeWallet;
    }

    /** The admins who chose the recipient. */
    public Set<String> attestersOf(PlannedPayout payout) {
        return payout.plan().kind() == Plan.Kind.RELEASE
                ? sellerOf(payout.payment()).attestersOf(payout.plan().recipient())
                : Set.of();
    }

    GateRules.Recipient of(PlannedPayout payout, boolean isFrozen, Instant now) {
        String network = payout.plan().asset().network();
        return switch (payout.plan().kind()) {
            case RELEASE -> {
                Seller seller = sellerOf(payout.payment());
                yield new GateRules.Recipient(
                        seller.active(network, now).map(SellerFact.DestinationSet::address),
                        seller.isChanging(network, now),
                        seller.attestersOf(payout.plan().recipient()),
                        isFrozen);
            }
            case REFUND ->
                new GateRules.Recipient(refundAddresses.usableOn(payout.payment(), network), false, Set.of(), isFrozen);
            case FEE -> new GateRules.Recipient(Optional.ofNullable(feeWallet), false, Set.of(), isFrozen);
        };
    }

    private Seller sellerOf(Payment payment) {
        return destinations.read(payment.terms().offer().sellerId());
    }
}
