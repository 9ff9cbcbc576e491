package dev.holdfast.core.domain.order;

import dev.holdfast.core.domain.journal.Decision;
import dev.holdfast.core.domain.journal.Rule;
import dev.holdfast.core.domain.journal.StaleEvidence;
import dev.holdfast.core.domain.journal.Stamp;
import dev.holdfast.core.domain.journal.State;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One purchase request with its offers, payments, books and instructions. It is the unit of consistency: whatever must
 * hold between those is checked here and written in one commit.
 */
public final class Order implements State<OrderFact> {
    /** The order as the marketplace sees it. */
    public enum Status {
        RECEIVED_OFFERS,
        PAYMENT,
        SELLER_PAID,
        REFUNDED
    }

    /** Funding accepts one offer and rejects the rest. */
    public enum OfferStatus {
        PENDING,
        ACCEPTED,
        REJECTED
    }

    private final OrderId id;
    private final Map<String, Payment> payments = new LinkedHashMap<>();
    private @Nullable String buyerId;
    private List<Offer> registeredOffers = List.of();
    private long version;

    public Order(OrderId id) {
        this.id = id;
        this.buyerId = id.privateTo();
    }

    @Override
    public void apply(Decision<OrderFact> decision, Stamp stamp) {
        decision.facts().forEach(fact -> fact.applyTo(this, stamp));
        decision.postings().forEach(posting -> payment(posting.paymentId()).post(posting, stamp));
        version = stamp.version();
        Invariants.check(this);
    }

    public OrderId id() {
        return id;
    }

    /** Zero for an order of which nothing is recorded. */
    public long version() {
        return version;
    }

    /** A first rule for evidence that any other commit may have outdated. */
    public static Rule<Order, OrderFact> stillAt(long version) {
        return (order, now) -> {
            StaleEvidence.unless(order.version == version);
            return Decision.nothing();
        };
    }

    public Optional<String> buyerId() {
        return Optional.ofNullable(buyerId);
    }

    public List<Offer> registeredOffers() {
        return registeredOffers;
    }

    /** The registered offers; the accepted one as it stood when the buyer chose it. */
    public List<Offer> offers() {
        Map<String, Offer> offers = new LinkedHashMap<>();
        registeredOffers.forEach(offer -> offers.put(offer.sellerOfferId(), offer));
        acceptedOffer().ifPresent(offer -> offers.put(offer.sellerOfferId(), offer));
        return List.copyOf(offers.values());
    }

    public Optional<Offer> acceptedOffer() {
        return fundedPayment().map(payment -> payment.terms().offer());
    }

    public OfferStatus statusOf(Offer offer) {
        return acceptedOffer()
                .map(accepted -> accepted.equals(offer) ? OfferStatus.ACCEPTED : OfferStatus.REJECTED)
                .orElse(OfferStatus.PENDING);
    }

    public Status status() {
        return fundedPayment()
                .map(payment -> switch (payment.state().status()) {
                    case RELEASED -> Status.SELLER_PAID;
                    case REFUNDED -> Status.REFUNDED;
                    default -> Status.PAYMENT;
                })
                .orElse(Status.RECEIVED_OFFERS);
    }

    /** Oldest first. */
    public Collection<Payment> payments() {
        return Collections.unmodifiableCollection(payments.values());
    }

    public Optional<Payment> findPayment(String paymentId) {
        return Optional.ofNullable(payments.get(paymentId));
    }

    public Payment payment(String paymentId) {
        return findPayment(paymentId).orElseThrow(() -> new IllegalStateException("No payment " + paymentId));
    }

    public Optional<Payment> openPayment() {
        return payments.values().stream().filter(Payment::isOpen).findFirst();
    }

    public Optional<Payment> fundedPayment() {
        return payments.values().stream().filter(Payment::isFunded).findFirst();
    }

    public Stream<Instruction> instructions() {
        return payments.values().stream().flatMap(payment -> payment.instructions().stream());
    }

    public Optional<Instruction> findInstruction(String instructionId) {
        return instructions()
                .filter(instruction -> instruction.id().equals(instructionId))
                .findFirst();
    }

    public Instruction instruction(String instructionId) {
        return findInstruction(instructionId)
                .orElseThrow(() -> new IllegalStateException("No instruction " + instructionId));
    }

    /** Those of every instruction that was ever made ready. */
    public List<SigningTerms> signingTerms() {
        return instructions()
                .flatMap(instruction -> instruction.signingTerms().stream())
                .toList();
    }

    void register(String buyer, List<Offer> offers) {
        buyerId = buyer;
        registeredOffers = List.copyOf(offers);
    }

    void remove(Payment payment) {
        payments.remove(payment.id());
    }

    void add(Payment payment) {
        if (payments.putIfAbsent(payment.id(), payment) != null)
            throw new IllegalStateException("Payment " + payment.id() + " is opened twice");
    }
}
