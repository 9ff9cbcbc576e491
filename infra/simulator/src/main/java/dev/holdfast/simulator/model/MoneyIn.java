package dev.holdfast.simulator.model;

import static dev.holdfast.simulator.model.Violation.Kind.AGAINST_THE_RULES;
import static dev.holdfast.simulator.model.Violation.Kind.COUNTED_TWICE;
import static dev.holdfast.simulator.model.Violation.Kind.LOST;
import static dev.holdfast.simulator.model.Violation.unless;

import dev.holdfast.core.domain.chain.Receipt;
import dev.holdfast.core.domain.chain.Token;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.journal.Commit;
import dev.holdfast.core.domain.ledger.Posting;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Closure;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.PaymentFact;
import dev.holdfast.core.memory.Blockchain;
import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Judges the facts about payments. */
final class MoneyIn {
    final Map<String, Escrow> escrows = new LinkedHashMap<>();

    private final Rules rules;
    private final Blockchain chain;
    private final Evidence evidence;
    private final Consumer<Situation> reached;
    private final Map<String, List<String>> adminNotes = new HashMap<>();

    MoneyIn(Rules rules, Blockchain chain, Evidence evidence, Consumer<Situation> reached) {
        this.rules = rules;
        this.chain = chain;
        this.evidence = evidence;
        this.reached = reached;
    }

    Escrow escrow(String paymentId) {
        Escrow escrow = escrows.get(paymentId);
        if (escrow == null) throw new Violation(AGAINST_THE_RULES, "Payment " + paymentId + " was never opened");
        return escrow;
    }

    void judge(PaymentFact fact, Commit<OrderFact> commit) {
        if (fact instanceof PaymentFact.PaymentOpened opened) {
            unless(
                    of(commit.journal()).noneMatch(other -> other.isOpen() || other.isFunded()),
                    AGAINST_THE_RULES,
                    "%s has two live payments",
                    commit.journal());
            escrows.put(fact.paymentId(), new Escrow(commit.journal(), opened.terms(), rules));
            return;
        }
        Escrow escrow = escrow(fact.paymentId());
        if (fact instanceof PaymentFact.RefundAddressStated stated) escrow.refundAddress = stated.address();
        else if (fact instanceof PaymentFact.PayerProven proven) escrow.payers.add(proven.wallet());
        else if (fact instanceof PaymentFact.SightingLost) reached.accept(Situation.SIGHTING_TAKEN_BACK);
        else if (fact instanceof PaymentFact.TransferReceived received)
            receive(escrow, received.arrival().transfer());
        else if (fact instanceof PaymentFact.DustBooked booked)
            bookDust(escrow, booked.dust().total());
        else if (fact instanceof PaymentFact.PaymentClosed closed) close(escrow, closed.closure());
        else if (fact instanceof PaymentFact.EscrowFunded) fund(escrow, commit);
        else if (fact instanceof PaymentFact.Delivered) escrow.deliver();
        else if (fact instanceof PaymentFact.DisputeOpened) escrow.dispute();
        else if (fact instanceof PaymentFact.DisputeResolved resolved) {
            escrow.resolve(
                    resolved.sellerAmount().units(), resolved.buyerAmount().units());
            reached.accept(Situation.DISPUTE_RESOLVED);
        } else if (fact instanceof PaymentFact.Adjusted adjusted) adjust(escrow, adjusted.reason(), commit);
    }

    /** All that has finally reached a deposit address is on its payment's books. */
    void requireDepositsBooked() {
        List<Transfer> transfers = chain.transfers(0, chain.finalized());
        for (Escrow escrow : escrows.values()) {
            if (escrow.isDirect()) continue;
            for (Token token : chain.network().tokens()) {
                BigInteger arrived = sumTo(escrow, token.asset(), transfers.stream());
                BigInteger booked = escrow.purse(token.asset()).received;
                unless(
                        arrived.equals(booked),
                        LOST,
                        "%s received %s units of %s, and %s are booked",
                        escrow.id(),
                        arrived,
                        token.asset(),
                        booked);
            }
        }
    }

    private void receive(Escrow escrow, Transfer transfer) {
        Receipt receipt = evidence.take(transfer, escrow.id());
        unless(
                transfer.to().equals(escrow.terms().rail().receiver()),
                AGAINST_THE_RULES,
                "%s went elsewhere",
                transfer);
        if (escrow.isDirect()) {
            boolean assigned = adminNotes.getOrDefault(escrow.id(), List.of()).stream()
                    .anyMatch(note -> note.contains(transfer.id().txHash().value()));
            unless(
                    assigned || escrow.payers.contains(transfer.from()),
                    AGAINST_THE_RULES,
                    "Nobody signed for %s",
                    transfer);
            unless(!isSweep(transfer), COUNTED_TWICE, "The sweep %s is booked as a payment", transfer);
            reached.accept(assigned ? Situation.DIRECT_TRANSFER_ASSIGNED : Situation.DIRECT_TRANSFER_SIGNED);
        }
        Asset asset = transfer.amount().asset();
        if (transfer.from().equals(rules.outlaw())) {
            escrow.purse(asset).receive(Pot.BLOCKED, transfer.amount().units());
            reached.accept(Situation.MONEY_BLOCKED);
            return;
        }
        boolean orderIsUnpaid = of(escrow.journal).noneMatch(Escrow::isFunded);
        if (escrow.receive(asset, transfer.amount().units(), receipt.block().time(), orderIsUnpaid)) {
            reached.accept(Situation.LAPSED_PAYMENT_HONOURED);
        }
    }

    boolean isSweep(Transfer transfer) {
        return escrows.values().stream()
                .anyMatch(escrow ->
                        !escrow.isDirect() && escrow.terms().rail().receiver().equals(transfer.from()));
    }

    private void bookDust(Escrow escrow, Money total) {
        Purse purse = escrow.purse(total.asset());
        unless(
                Rules.atLeast(sumTo(escrow, total.asset(), evidence.untaken()), total.units()),
                COUNTED_TWICE,
                "%s has not received %s of dust",
                escrow.id(),
                total);
        purse.receive(Pot.SURPLUS, total.units().subtract(purse.dust));
        purse.dust = total.units();
        reached.accept(Situation.DUST_BOOKED);
    }

    private void close(Escrow escrow, Closure closure) {
        if (closure == Closure.EXPIRED) {
            Instant deadline = escrow.terms().expiresAt();
            unless(
                    chain.block(chain.finalized()).time().isAfter(deadline),
                    AGAINST_THE_RULES,
                    "%s expired early",
                    escrow.id());
            Stream<Transfer> overlooked = evidence.untaken()
                    .filter(transfer ->
                            !chain.block(transfer.blockNumber()).time().isAfter(deadline))
                    .filter(transfer -> Rules.atLeast(transfer.amount().units(), Rules.oneToken(escrow.asset())));
            unless(
                    escrow.isDirect()
                            || sumTo(escrow, escrow.asset(), overlooked).signum() == 0,
                    LOST,
                    "%s expired although a transfer came in time",
                    escrow.id());
            if (escrow.has(Pot.HELD)) reached.accept(Situation.EXPIRED_PART_PAID);
        }
        escrow.close(closure);
    }

    private void fund(Escrow escrow, Commit<OrderFact> commit) {
        unless(
                of(escrow.journal).noneMatch(other -> other.isFunded() || (other.isOpen() && !other.equals(escrow))),
                AGAINST_THE_RULES,
                "%s is funded beside another live payment",
                escrow.id());
        if (escrow.fundingDue == null && commit.command().actor().role() == Actor.Role.ADMIN) {
            escrow.accept();
            reached.accept(Situation.ACCEPTED_BY_ADMIN);
        } else {
            escrow.fund();
        }
    }

    /** Only here are the postings believed, since an adjustment is whatever the admin said. */
    private void adjust(Escrow escrow, String reason, Commit<OrderFact> commit) {
        adminNotes.computeIfAbsent(escrow.id(), first -> new ArrayList<>()).add(reason);
        for (Posting posting : commit.decision().postings()) {
            escrow.purse(posting.amount().asset())
                    .move(
                            Pot.valueOf(posting.from().name()),
                            Pot.valueOf(posting.to().name()),
                            posting.amount().units());
        }
    }

    private Stream<Escrow> of(String journal) {
        return escrows.values().stream().filter(escrow -> escrow.journal.equals(journal));
    }

    private static BigInteger sumTo(Escrow escrow, Asset asset, Stream<Transfer> transfers) {
        return transfers
                .filter(transfer -> transfer.to().equals(escrow.terms().rail().receiver())
                        && transfer.amount().asset().equals(asset))
                .map(transfer -> transfer.amount().units())
                .reduce(BigInteger.ZERO, BigInteger::add);
    }
}
