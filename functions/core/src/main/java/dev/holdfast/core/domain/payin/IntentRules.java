package dev.holdfast.core.domain.payin;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.journal.Decision;
import dev.holdfast.core.domain.journal.StaleEvidence;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.order.Access;
import dev.holdfast.core.domain.order.Closure;
import dev.holdfast.core.domain.order.Offer;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.OrderFact.OrderRegistered;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.PaymentFact.MetadataSet;
import dev.holdfast.core.domain.order.PaymentFact.PaymentOpened;
import dev.holdfast.core.domain.order.PaymentFact.RefundAddressStated;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.domain.order.Terms;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Decisions about an order before any money is in its escrow. */
public final class IntentRules {
    /** Buyers and sellers must not be able to grow a journal without bound. */
    private static final int MAX_PAYMENTS = 50;

    private IntentRules() {}

    public static Decision<OrderFact> register(Order order, String buyerId, List<Offer> offers) {
        boolean sameBuyer = order.buyerId().equals(Optional.of(buyerId));
        if (sameBuyer && Set.copyOf(order.registeredOffers()).equals(Set.copyOf(offers))) return Decision.nothing();
        if (order.fundedPayment().isPresent()) throw alreadyFunded();
        if (!sameBuyer && !order.payments().isEmpty()) {
            throw Refusal.conflict("buyer_fixed", "The buyer cannot change once they have started a payment");
        }
        return Decision.of(new OrderRegistered(buyerId, offers));
    }

    /** Staff set prices and sellers, so they may not be among the order's parties, before or after. */
    public static void requireImpartial(Order order, Actor staff, String buyerId, List<Offer> offers) {
        boolean isParty = Stream.concat(
                        Stream.concat(Stream.of(buyerId), order.buyerId().stream()),
                        Stream.concat(offers.stream(), order.offers().stream()).map(Offer::sellerId))
                .anyMatch(staff::isUser);
        if (isParty) throw Access.conflictOfInterest("You are this order's buyer or one of its sellers");
    }

    /** Closes an open payment without money whose offer is no longer what is registered. */
    public static Decision<OrderFact> closeOutdated(Order order) {
        return order.openPayment()
                .filter(payment -> payment.isLiveCheckout()
                        && payment.terms().priceVerified()
                        && !order.registeredOffers().contains(payment.terms().offer())
                        && !DustRules.hasRealMoney(payment))
                .map(payment -> Crediting.close(payment, Closure.CANCELLED))
                .orElse(Decision.nothing());
    }

    public static Decision<OrderFact> addOffer(Order order, String buyerId, Offer offer) {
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
    public static Offer chosenOffer(Order order, IntentRequest request, Asset asset) {
        if (order.id().privateTo() != null) return offerNamedBy(request, asset);
        Offer offer = registeredOffer(order, request);
        if (request.sellerId() != null && !request.sellerId().equals(offer.sellerId())) {
            throw Refusal.conflict("seller_mismatch", "sellerId is not the seller of this offer");
        }
        if (request.amount() != null && request.amount().compareTo(offer.amount()) != 0) {
            throw Refusal.conflict(
                    "amount_mismatch",
                    "The offer's price is %s %s".formatted(offer.amount().toPlainString(), offer.currency()));
        }
        return offer;
    }

    /** The payment that already answers this request. If there is none, a new one may be opened. */
    public static Optional<Payment> existingPayment(
            Order order, Offer offer, Asset asset, Provider provider, Instant now) {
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

    /** Opens the payment that was set up, unless one that exists already answers the request. */
    public static Decision<OrderFact> open(
            Order order, Actor buyer, IntentRequest request, IntentEvidence evidence, Instant now) {
        requireBuyer(order, buyer);
        StaleEvidence.unless(order.payments().size() == evidence.earlierAttempts());
        Offer offer = chosenOffer(order, request, evidence.asset());
        Address refundAddress = request.refundAddress();
        Optional<Payment> existing = existingPayment(order, offer, evidence.asset(), evidence.provider(), now);
        if (existing.isPresent()) {
            return refundAddress == null
                    ? Decision.nothing()
                    : PaymentEdits.stateRefundAddress(
                            existing.get(), buyer, new PaymentEdits.Statement(refundAddress, null), false, now);
        }

        Terms terms = evidence.terms();
        if (terms == null || !terms.offer().equals(chosenOffer(order, request, terms.asset())))
            throw new StaleEvidence();
        Decision<OrderFact> decision = order.openPayment()
                .map(older -> Crediting.close(older, isOverdue(older, now) ? Closure.OVERTAKEN : Closure.REPLACED))
                .orElse(Decision.nothing())
                .and(Decision.of(new PaymentOpened(terms)));
        if (!request.metadata().isEmpty()) {
            decision = decision.and(Decision.of(new MetadataSet(terms.paymentId(), request.metadata())));
        }
        return refundAddress == null
                ? decision
                : decision.and(Decision.of(new RefundAddressStated(terms.paymentId(), refundAddress, null)));
    }

    public static void requireBuyer(Order order, Actor actor) {
        if (Access.isBuyer(actor, order)) return;
        throw Access.maySee(actor, order)
                ? Refusal.forbidden("forbidden", "Only the buyer may pay an order")
                : Refusal.notFound("order");
    }

    /** A buyer who names no provider stays on the rail that they started on, whatever the settings have become. */
    public static Optional<Provider> providerInUse(Order order, IntentRequest request) {
        return Optional.ofNullable(request.provider())
                .or(() -> order.openPayment()
                        .filter(payment -> !payment.rail().isDirect()
                                && payment.asset().network().equalsIgnoreCase(request.network())
                                && payment.asset().token().equalsIgnoreCase(request.token()))
                        .map(payment -> payment.rail().provider()));
    }

    public static Decision<OrderFact> cancel(Payment payment) {
        if (payment.isFunded()) throw alreadyFunded();
        if (!payment.isOpen()) return Decision.nothing();
        if (DustRules.hasRealMoney(payment)) {
            throw Refusal.conflict(
                    "payment_in_progress",
                    "Money has arrived; the payment can be completed, or refunded once it expires");
        }
        return Crediting.close(payment, Closure.CANCELLED);
    }

    private static Offer registeredOffer(Order order, IntentRequest request) {
        if (request.sellerOfferId() != null) {
            // A payment under way keeps its offer, even if the marketplace has since withdrawn it.
            Stream<Offer> underWay =
                    order
                            .openPayment()
                            .filter(DustRules::hasRealMoney)
                            .map(payment -> payment.terms().offer())
                            .stream();
            return Stream.concat(underWay, order.offers().stream())
                    .filter(offer -> offer.sellerOfferId().equals(request.sellerOfferId()))
                    .findFirst()
                    .orElseThrow(() -> Refusal.notFound("offer"));
        }
        List<Offer> sellers = order.offers().stream()
                .filter(offer -> request.sellerId() == null || offer.sellerId().equals(request.sellerId()))
                .toList();
        if (sellers.isEmpty()) throw Refusal.notFound("offer");
        if (sellers.size() == 1) return sellers.get(0);
        List<Offer> priced = sellers.stream()
                .filter(offer -> request.amount() != null && offer.amount().compareTo(request.amount()) == 0)
                .toList();
        if (priced.size() != 1) throw missing("sellerOfferId", "to tell this order's offers apart");
        return priced.get(0);
    }

    private static Offer offerNamedBy(IntentRequest request, Asset asset) {
        if (request.amount() == null) throw missing("amount", "for an order that is not registered");
        if (request.sellerId() == null) throw missing("sellerId", "for an order that is not registered");
        return new Offer(
                requireNonNullElse(request.sellerOfferId(), request.purchaseRequestId()),
                request.sellerId(),
                request.amount(),
                requireNonNullElse(request.currency(), asset.token()));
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
