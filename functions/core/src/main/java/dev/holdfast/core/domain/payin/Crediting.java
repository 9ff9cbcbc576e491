package dev.holdfast.core.domain.payin;

import static dev.holdfast.core.domain.ledger.Account.BLOCKED;
import static dev.holdfast.core.domain.ledger.Account.HELD;
import static dev.holdfast.core.domain.ledger.Account.OUTSIDE;
import static dev.holdfast.core.domain.ledger.Account.SURPLUS;
import static dev.holdfast.core.domain.ledger.Posting.Type.ACCEPTANCE;
import static dev.holdfast.core.domain.ledger.Posting.Type.LAPSE;
import static dev.holdfast.core.domain.ledger.Posting.Type.RECEIPT;
import static java.util.Objects.requireNonNullElse;

import dev.holdfast.core.domain.chain.Proof;
import dev.holdfast.core.domain.chain.Receipt;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.journal.Decision;
import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.ledger.Posting;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Arrival;
import dev.holdfast.core.domain.order.Closure;
import dev.holdfast.core.domain.order.ImportedTransfers;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.PaymentFact.EscrowFunded;
import dev.holdfast.core.domain.order.PaymentFact.PaymentClosed;
import dev.holdfast.core.domain.order.PaymentFact.SightingLost;
import dev.holdfast.core.domain.order.PaymentFact.TransferReceived;
import dev.holdfast.core.domain.order.PaymentFact.TransferSighted;
import dev.holdfast.core.domain.order.Sighting;
import dev.holdfast.core.domain.order.Terms;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decisions about incoming money. All of it is booked: what cannot fund the escrow is owed back to the buyer. */
public final class Crediting {
    /** A node that keeps changing its mind must not grow the journal without bound. */
    private static final int MAX_SIGHTINGS = 20;

    private Crediting() {}

    /** The transfers that are not booked yet, but never more from a transaction than its receipt pays the payment. */
    public static List<Proof> unbooked(Payment payment, List<Proof> proofs) {
        Map<List<Object>, Money> room = new HashMap<>();
        List<Proof> unbooked = new ArrayList<>();
        for (Proof proof : proofs) {
            Money amount = proof.transfer().amount();
            if (payment.hasReceived(proof.transfer().id())) continue;
            Receipt receipt = proof.receipt();
            List<Object> key = List.of(receipt.hash(), amount.asset());
            Money left = room.computeIfAbsent(
                    key,
                    first -> receipt.paidTo(proof.transfer().to(), amount.asset())
                            .above(amount.asset()
                                    .sum(payment.transfersIn(receipt.hash()).map(Transfer::amount))));
            if (!left.covers(amount)) continue;
            room.put(key, left.minus(amount));
            unbooked.add(proof);
        }
        return unbooked;
    }

    public static Decision<OrderFact> receive(Order order, Payment payment, Arrival arrival) {
        if (payment.hasReceived(arrival.transfer().id()) || ImportedTransfers.repeats(order, payment, arrival))
            return Decision.nothing();
        Money amount = arrival.transfer().amount();
        Money none = amount.asset().zero();
        if (arrival.safety().blocks()) return book(payment, arrival, none, BLOCKED);

        if (payment.isOpen() && isAsAsked(payment, arrival)) {
            Money held =
                    amount.min(payment.terms().expected().above(payment.funds().in(HELD)));
            Decision<OrderFact> booked = book(payment, arrival, held, SURPLUS);
            return held.covers(payment.shortfall()) ? booked.and(fund(order, payment, held, null)) : booked;
        }

        Decision<OrderFact> booked = book(payment, arrival, none, SURPLUS);
        boolean foundLate = isAsAsked(payment, arrival)
                && payment.closure().filter(Closure::isLapse).isPresent();
        return foundLate ? booked.and(honour(order, payment, amount)) : booked;
    }

    public static Decision<OrderFact> close(Payment payment, Closure closure) {
        if (!payment.isOpen()) return Decision.nothing();
        return Decision.of(
                new PaymentClosed(payment.id(), closure),
                payment.posting(LAPSE, HELD, SURPLUS, payment.funds().in(HELD)));
    }

    public static Decision<OrderFact> sight(Payment payment, Transfer transfer, long confirmations) {
        boolean worthShowing = payment.isOpen()
                && payment.sighting().isEmpty()
                && payment.sightings() < MAX_SIGHTINGS
                && !payment.hasReceivedIn(transfer.id().txHash())
                && transfer.amount().asset().equals(payment.asset())
                && (!DustRules.isSmall(payment, transfer.amount())
                        || transfer.amount().covers(payment.shortfall()));
        if (!worthShowing) return Decision.nothing();
        return Decision.of(new TransferSighted(
                payment.id(), new Sighting(transfer.id().txHash(), transfer.from(), transfer.amount(), confirmations)));
    }

    public static Decision<OrderFact> loseSight(Payment payment, TxHash txHash) {
        boolean sighted = payment.sighting()
                .filter(sighting -> sighting.txHash().equals(txHash))
                .isPresent();
        return sighted ? Decision.of(new SightingLost(payment.id())) : Decision.nothing();
    }

    /** The buyer paid in time and we were slow to see it, so the lapsed payment is funded after all. */
    private static Decision<OrderFact> honour(Order order, Payment payment, Money justFound) {
        Money sentInTime = payment.asset()
                .sum(payment.arrivals().stream()
                        .filter(earlier ->
                                isAsAsked(payment, earlier) && !earlier.safety().blocks())
                        .map(earlier -> earlier.transfer().amount()));
        Money usable = sentInTime.min(payment.funds().in(SURPLUS)).plus(justFound);
        if (order.fundedPayment().isPresent() || !usable.covers(payment.terms().required())) return Decision.nothing();
        Money held = usable.min(payment.terms().expected());
        return fund(order, payment, held, null, payment.posting(ACCEPTANCE, SURPLUS, HELD, held));
    }

    private static Decision<OrderFact> book(Payment payment, Arrival arrival, Money held, Account rest) {
        Money amount = arrival.transfer().amount();
        Posting.Type type = arrival.transfer().id().isReported() ? Posting.Type.REPORTED_RECEIPT : RECEIPT;
        return Decision.of(
                new TransferReceived(payment.id(), arrival),
                payment.posting(type, OUTSIDE, HELD, held),
                payment.posting(type, OUTSIDE, rest, amount.minus(held)),
                payment.posting(
                        Posting.Type.FEE,
                        OUTSIDE,
                        Account.PROVIDER_FEE,
                        requireNonNullElse(arrival.feeOnTop(), amount.asset().zero())));
    }

    /**
     * Funds the escrow once {@code added} more is held. A provider's mark-up comes only out of what lies above the price,
     * so a short payment costs the mark-up before it costs the seller.
     */
    static Decision<OrderFact> fund(
            Order order, Payment payment, Money added, @Nullable String reason, Posting... moves) {
        Terms terms = payment.terms();
        Money markUp =
                payment.funds().in(HELD).plus(added).above(terms.expected().minus(terms.markUp()));
        Posting[] postings = Stream.concat(
                        Stream.of(moves),
                        Stream.of(payment.posting(Posting.Type.FEE, HELD, Account.PROVIDER_FEE, markUp)))
                .toArray(Posting[]::new);
        return order.openPayment()
                .filter(other -> !other.id().equals(payment.id()))
                .map(other -> close(other, Closure.REPLACED))
                .orElse(Decision.nothing())
                .and(Decision.of(new EscrowFunded(payment.id(), reason), postings));
    }

    private static boolean isAsAsked(Payment payment, Arrival arrival) {
        return arrival.transfer().amount().asset().equals(payment.asset())
                && !arrival.minedAt().isAfter(payment.terms().expiresAt());
    }
}
