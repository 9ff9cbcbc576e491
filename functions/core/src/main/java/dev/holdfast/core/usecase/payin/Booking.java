package dev.holdfast.core.usecase.payin;

import dev.holdfast.core.domain.chain.Proof;
import dev.holdfast.core.domain.chain.Tip;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.journal.Rule;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Arrival;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.payin.ArrivalChecks;
import dev.holdfast.core.domain.payin.Crediting;
import dev.holdfast.core.domain.payin.DustRules;
import dev.holdfast.core.domain.payin.IntentRules;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.store.Findings;
import dev.holdfast.core.port.store.Task;
import dev.holdfast.core.port.store.TaskQueue;
import dev.holdfast.core.port.store.TransferClaims;
import dev.holdfast.core.port.store.TransferClaims.Claim;
import dev.holdfast.core.usecase.custody.Registrations;
import dev.holdfast.core.usecase.journal.Orders;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Books final transfers to a payment: check, claim, screen, commit. Whoever reports a transfer, it passes through here.
 */
public record Booking(
        Orders orders,
        ArrivalEvidence evidence,
        DustBooking dust,
        Registrations registrations,
        TransferClaims claims,
        TaskQueue tasks,
        Findings findings,
        InstantSource clock) {
    /** Keeps a commit far below DynamoDB's item limit. */
    private static final int RECEIPTS_PER_COMMIT = 40;

    /** Screening costs calls to the chain, so it waits until a transfer is known to be ours and no dust. */
    private record Found(Transfer transfer, Supplier<Arrival> arrival) {}

    /**
     * Skips transfers that are booked already or belong to another payment. Returns the payment as it is now. If the
     * provider must be asked and cannot be, it refuses, and the caller must come back to what it has claimed.
     */
    public Payment book(Command command, Payment payment, Chain chain, Tip tip, List<Proof> proofs) {
        List<Proof> news = Crediting.unbooked(payment, proofs);
        if (news.isEmpty()) return payment;
        String network = chain.network().name();
        if (payment.rail().isCustodial() && !network.equals(payment.asset().network())) {
            news.forEach(proof -> reportWrongChain(payment, proof.transfer()));
            return payment;
        }

        if (payment.disagreesWith(chain.network())) {
            news.forEach(proof -> reportUnbooked(
                    payment,
                    proof.transfer(),
                    "ChainDefinitions has changed the name or the id of this payment's chain"));
            return payment;
        }
        news.forEach(proof -> ArrivalChecks.requireProof(payment, proof, tip));
        news.stream()
                .map(proof -> proof.transfer().amount().asset())
                .distinct()
                .filter(asset -> !asset.equals(payment.asset()))
                .forEach(asset -> registrations.note(payment, asset, chain));
        Set<Transfer> flood = dust.setFloodsAside(payment, network, news);
        Function<Proof, Arrival> arrivalOf = evidence.of(payment, chain, tip);
        List<Found> found = news.stream()
                .filter(proof -> !flood.contains(proof.transfer()))
                .map(proof -> new Found(proof.transfer(), () -> arrivalOf.apply(proof)))
                .toList();

        Payment booked = payment;
        for (int from = 0; from < found.size(); from += RECEIPTS_PER_COMMIT) {
            List<Found> part = found.subList(from, Math.min(found.size(), from + RECEIPTS_PER_COMMIT));
            booked = commit(command, booked, claim(booked, network, part));
        }
        return booked;
    }

    /** For a deposit of which the provider is the only evidence. */
    void bookReported(Command command, Payment payment, Transfer transfer, Instant seenAt) {
        Arrival arrival = new Arrival(transfer, "", seenAt, 1, ArrivalChecks.ofReport(payment, transfer), null);
        commit(
                command,
                payment,
                claim(payment, payment.rail().provider().id(), List.of(new Found(transfer, () -> arrival))));
    }

    /** Shows a transfer that is not final yet, and has the poller follow it so that a reorg takes it back. */
    public void sight(Command command, Payment payment, Transfer transfer, Tip tip) {
        long confirmations = tip.confirmationsOf(transfer.blockNumber());
        if (Crediting.sight(payment, transfer, confirmations).changesNothing()) return;
        tasks.add(Task.follow(payment, transfer.id().network(), transfer.id().txHash(), clock.instant()));
        show(command, payment, transfer, confirmations);
    }

    void show(Command command, Payment payment, Transfer transfer, long confirmations) {
        orders.changeInSteps(
                payment.orderId(),
                command,
                (order, now) -> IntentRules.closeOutdated(order),
                (order, now) -> Crediting.sight(order.payment(payment.id()), transfer, confirmations));
    }

    /** The transfers that are now this payment's for good. Dust among them is set aside instead. */
    private List<Arrival> claim(Payment payment, String dustQueue, List<Found> found) {
        List<Arrival> arrivals = new ArrayList<>();
        List<Money> amounts = new ArrayList<>();
        List<Transfer> asDust = new ArrayList<>();
        for (Found each : found) {
            Transfer transfer = each.transfer();
            boolean isDust = DustRules.isDust(payment, amounts, transfer.amount());
            Claim claim = claims.claim(transfer.id(), new Claim(payment.orderId(), payment.id(), isDust));
            if (!claim.owner().equals(payment.id())) continue;
            if (claim.asDust()) {
                asDust.add(transfer);
            } else {
                arrivals.add(each.arrival().get());
                amounts.add(transfer.amount());
            }
        }
        dust.setAside(payment, dustQueue, asDust);
        return arrivals;
    }

    private Payment commit(Command command, Payment before, List<Arrival> arrivals) {
        if (arrivals.isEmpty()) return before;
        Payment payment = orders.changeOnEvidence(
                        before.orderId(), command, (order, now) -> receiving(order, before.id(), arrivals))
                .state()
                .payment(before.id());
        if (payment.isFunded() && !before.isFunded()) tasks.dropExpiry(payment);
        return payment;
    }

    private List<Rule<Order, OrderFact>> receiving(Order order, String paymentId, List<Arrival> arrivals) {
        // The winner of a race may have claimed a whole transaction, and reading the claims again is cheap.
        List<Rule<Order, OrderFact>> rules = new ArrayList<>(
                List.of(Order.stillAt(order.version()), (current, now) -> IntentRules.closeOutdated(current)));
        for (Arrival arrival : arrivals) {
            if (!isAnothersTransaction(order.payment(paymentId), arrival.transfer()))
                rules.add((current, now) -> Crediting.receive(current, current.payment(paymentId), arrival));
        }
        return rules;
    }

    private boolean isAnothersTransaction(Payment payment, Transfer transfer) {
        return payment.mayShareTransactions()
                && claims.findWholeTransaction(transfer.id(), transfer.to())
                        .filter(claim -> !claim.owner().equals(payment.id()))
                        .isPresent();
    }

    private void reportWrongChain(Payment payment, Transfer transfer) {
        String detail = "It reached a %1$s address on a chain where %1$s does not use it"
                .formatted(payment.rail().provider().displayName());
        reportUnbooked(payment, transfer, detail);
    }

    private void reportUnbooked(Payment payment, Transfer transfer, String why) {
        findings.report(Finding.about(transfer, Finding.Kind.UNBOOKED_TRANSFER, why, payment.id(), clock.instant()));
    }
}
