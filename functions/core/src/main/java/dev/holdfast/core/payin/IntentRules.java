package dev.holdfast.core.payin;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.core.Refusal;
import dev.holdfast.core.chain.Address;
import dev.holdfast.core.journal.Actor;
import dev.holdfast.core.journal.Decision;
import dev.holdfast.core.money.Asset;
import dev.holdfast.core.order.Access;
import dev.holdfast.core.order.Closure;
import dev.holdfast.core.order.Instruction;
import dev.holdfast.core.order.Offer;
import dev.holdfast.core.order.Order;
import dev.holdfast.core.order.OrderFact;
import dev.holdfast.core.order.OrderFact.OrderRegistered;
import dev.holdfast.core.order.Payment;
import dev.holdfast.core.order.PaymentFact.MetadataSet;
import dev.holdfast.core.order.PaymentFact.PaymentOpened;
import dev.holdfast.core.order.PaymentFact.RefundAddressStated;
import dev.holdfast.core.order.Plan;
import dev.holdfast.core.order.Provider;
import dev.holdfast.core.order.Terms;
import dev.holdfast.core.payout.InstructionRules;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Decisions about an order before any money is in its escrow. */
final class IntentRules {
    /** Buyers and sellers must not be able to grow a journal without bound. */
    private static final int MAX_PAYMENTS = 50;

    private static final int MAX_EDITS = 30;
    private static final int MAX_METADATA_CHARS = 16_384;

    private IntentRules() {}

    static Decision<OrderFact> register(Order order, String buyerId, List<Offer> offers) {
        boolean sameBuyer = order.buyerId().equals(Optional.of(buyerId));
        if (sameBuyer && Set.copyOf(order.registeredOffers()).equals(Set.copyOf(offers))) return Decision.nothing();
        if (order.fundedPayment().isPresent()) throw alreadyFunded();
        if (!sameBuyer && !order.payments().isEmpty()) {
            throw Refusal.conflict("buyer_fixed", "The buyer cannot change once they have started a payment");
        }
        return Decision.of(new OrderRegistered(buyerId, offers));
    }

    static Decision<OrderFact> addOffer(Order order, String buyerId, Offer offer) {
        if (order.buyerId().filter(known -> !known.equals(buyerId)).isPresent())
            throw Refusal.conflict("buyer_fixed", "This order belongs to another buyer");
        if (order.offers().stream().anyMatch(known -> known.sellerOfferId().equals(offer.sellerOfferId())))
            return Decision.nothing();
        return register(
                order,
                buyerId,
                Stream.concat(order.registeredOffers().stream(), Stream.of(offer))
                        .toList());
    }

    /** The offer that the buyer means. Its price is the marketplace's word, unless the order is the buyer's own. */
    static Offer chosenOffer(Order order, Wish wish, Asset asset) {
        if (order.id().privateTo() != null) return offerNamedBy(wish, asset);
        Offer offer = registeredOffer(order, wish);
        if (wish.sellerId() != null && !wish.sellerId().equals(offer.sellerId())) {
            throw Refusal.conflict("seller_mismatch", "sellerId is not the seller of this offer");
        }
        if (wish.amount() != null && wish.amount().compareTo(offer.amount()) != 0) {
            throw Refusal.conflict(
                    "amount_mismatch",
                    "The offer's price is %s %s".formatted(offer.amount().toPlainString(), offer.currency()));
        }
        return offer;
    }

    /** The payment that already answers this wish. If there is none, a new one may be opened. */
    static Optional<Payment> existingPayment(Order order, Offer offer, Asset asset, Provider provider, Instant now) {
        if (order.fundedPayment().isPresent()) {
            if (order.id().privateTo() == null) throw alreadyFunded();
            return order.fundedPayment();
        }
        Optional<Payment> open = order.openPayment();
        if (open.isPresent()) {
            Payment payment = open.get();
            boolean sameRail = payment.asset().equals(asset) && payment.rail().provider() == provider;
            Offer agreed = payment.terms().offer();
            if (DustRules.hasRealMoney(payment)) {
                if (sameRail
                        && (order.id().privateTo() == null
                                ? agreed.sellerOfferId().equals(offer.sellerOfferId())
                                : agreed.equals(offer))) return open;
                throw Refusal.conflict(
                        "payment_in_progress",
                        "Money has arrived for payment " + payment.id() + ", so it cannot be replaced");
            }
            if (sameRail && agreed.equals(offer) && !isOverdue(payment, now)) return open;
        }
        if (order.payments().size() >= MAX_PAYMENTS) {
            throw Refusal.conflict(
                    "too_many_payments", "An order can have at most " + MAX_PAYMENTS + " payment attempts");
        }
        return Optional.empty();
    }

    static Decision<OrderFact> open(Order order, Terms terms, Wish wish, Instant now) {
        Decision<OrderFact> decision = order.openPayment()
                .map(older -> Crediting.close(older, isOverdue(older, now) ? Closure.OVERTAKEN : Closure.REPLACED))
                .orElse(Decision.nothing())
                .and(Decision.of(new PaymentOpened(terms)));
        if (!wish.metadata().isEmpty()) {

            decision = decision.and(Decision.of(new MetadataSet(terms.paymentId(), wish.metadata())));
        }
        Address refundAddress = wish.refundAddress();
        return refundAddress == null
                ? decision
                : decision.and(Decision.of(new RefundAddressStated(terms.paymentId(), refundAddress)));
    }

    static Decision<OrderFact> cancel(Payment payment) {
        if (payment.isFunded()) throw alreadyFunded();
        if (!payment.isOpen()) return Decision.nothing();
        if (DustRules.hasRealMoney(payment)) {
            throw Refusal.conflict(
                    "payment_in_progress",
                    "Money has arrived; the payment can be completed, or refunded once it expires");
        }
        return Crediting.close(payment, Closure.CANCELLED);
    }

    static Decision<OrderFact> stateRefundAddress(Payment payment, Actor actor, Address address) {
        if (payment.refundAddress().equals(Optional.of(address))) return Decision.nothing();
        // Links get forwarded and logged, so one can name a first address but never redirect a refund.
        Access.require(
                Access.isBuyer(actor, payment)
                        || (Access.holdsLink(actor, payment)
                                && payment.refundAddress().isEmpty()),
                "the buyer");
        // The first is exempt from the limit: a refund must always be possible.
        if (payment.refundAddress().isPresent()) requireEditable(payment);
        Decision<OrderFact> decision = Decision.of(new RefundAddressStated(payment.id(), address));
        for (Instruction instruction : payment.instructions()) {
            if (instruction.plan().kind() == Plan.Kind.REFUND)
                decision = decision.and(InstructionRules.stopForNewAddress(instruction));
        }
        return decision;
    }

    static Decision<OrderFact> setMetadata(Payment payment, Map<String, String> entries) {
        if (payment.metadata().entrySet().containsAll(entries.entrySet())) return Decision.nothing();
        requireFewerThanMax(payment.metadataEdits());
        Map<String, String> merged = new HashMap<>(payment.metadata());
        merged.putAll(entries);
        requireSmall(merged);
        return Decision.of(new MetadataSet(payment.id(), entries));
    }

    static void requireEditable(Payment payment) {
        requireFewerThanMax(payment.edits());
    }

    private static void requireFewerThanMax(int edits) {
        if (edits >= MAX_EDITS) {
            throw Refusal.conflict(
                    "too_many_changes", "A payment's details can be changed at most " + MAX_EDITS + " times");
        }
    }

    private static Offer registeredOffer(Order order, Wish wish) {
        if (wish.sellerOfferId() != null) {
            // A payment under way keeps its offer, even if the marketplace has since withdrawn it.
            Stream<Offer> underWay =
                    order
                            .openPayment()
                            .filter(DustRules::hasRealMoney)
                            .map(payment -> payment.terms().offer())
                            .stream();
            return Stream.concat(underWay, order.offers().stream())
                    .filter(offer -> offer.sellerOfferId().equals(wish.sellerOfferId()))
                    .findFirst()
                    .orElseThrow(() -> Refusal.notFound("offer"));
        }
        List<Offer> sellers = order.offers().stream()
                .filter(offer -> wish.sellerId() == null || offer.sellerId().equals(wish.sellerId()))
                .toList();
        if (sellers.isEmpty()) throw Refusal.notFound("offer");
        if (sellers.size() == 1) return sellers.get(0);
        List<Offer> priced = sellers.stream()
                .filter(offer -> wish.amount() != null && offer.amount().compareTo(wish.amount()) == 0)
                .toList();
        if (priced.size() != 1) throw missing("sellerOfferId", "to tell this order's offers apart");
        return priced.get(0);
    }

    private static Offer offerNamedBy(Wish wish, Asset asset) {
        if (wish.amount() == null) throw missing("amount", "for an order that is not registered");
        if (wish.sellerId() == null) throw missing("sellerId", "for an order that is not registered");
        return new Offer(
                requireNonNullElse(wish.sellerOfferId(), wish.purchaseRequestId()),
                wish.sellerId(),
                wish.amount(),
                requireNonNullElse(wish.currency(), asset.token()));
    }

    static void requireSmall(Map<String, String> metadata) {
        if (metadata.entrySet().stream()
                        .mapToInt(entry ->
                                entry.getKey().length() + entry.getValue().length())
                        .sum()
                > MAX_METADATA_CHARS) {
            throw Refusal.badInput(
                    "metadata_too_large",
                    "metadata",
                    "metadata can hold at most " + MAX_METADATA_CHARS + " characters");
        }
    }

    private static boolean isOverdue(Payment payment, Instant now) {
        return now.isAfter(payment.terms().expiresAt());
    }

    private static Refusal missing(String field, String why) {
        return Refusal.badInput("missing_field", field, field + " is required " + why);
    }

    private static Refusal alreadyFunded() {
        return Refusal.conflict("already_funded", "This order is already paid");
    }
}
