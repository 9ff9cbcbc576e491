package dev.holdfast.simulator.model;

import static dev.holdfast.simulator.model.Violation.Kind.AGAINST_THE_RULES;
import static dev.holdfast.simulator.model.Violation.Kind.COUNTED_TWICE;
import static dev.holdfast.simulator.model.Violation.Kind.LOST;
import static dev.holdfast.simulator.model.Violation.Kind.UNPROVEN;
import static dev.holdfast.simulator.model.Violation.unless;

import dev.holdfast.core.domain.chain.Receipt;
import dev.holdfast.core.domain.chain.Token;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.journal.Commit;
import dev.holdfast.core.domain.ledger.Posting;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Arrival;
import dev.holdfast.core.domain.order.Closure;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.PaymentFact;
import dev.holdfast.core.domain.order.Terms;
import dev.holdfast.core.memory.Blockchain;
import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Judges the facts about payments. */
final class MoneyIn {
    private final Rules rules;
    private final Evidence evidence;
    private final Holdings holdings;
    private final Circumstances circumstances;
    private final Map<String, Escrow> escrows;
    private final Consumer<CoverageGoal> reached;
    private final Map<String, List<String>> adminNotes = new HashMap<>();

    MoneyIn(
            Rules rules,
            Evidence evidence,
            Holdings holdings,
            Circumstances circumstances,
            Map<String, Escrow> escrows,
            Consumer<CoverageGoal> reached) {
        this.rules = rules;
        this.evidence = evidence;
        this.holdings = holdings;
        this.circumstances = circumstances;
        this.escrows = escrows;
        this.reached = reached;
    }

    Escrow open(String journal, Terms terms) {
        unless(
                of(journal).noneMatch(other -> other.isOpen() || other.isFunded()),
                AGAINST_THE_RULES,
                "%s has two live payments",
                journal);
        Escrow escrow = new Escrow(journal, terms, rules);
        escrows.put(escrow.id(), escrow);
        return escrow;
    }

    void judge(Escrow escrow, PaymentFact fact, Commit<OrderFact> commit) {
        Actor actor = commit.command().actor();
        if (fact instanceof PaymentFact.RefundAddressStated stated) escrow.refundAddresses.state(stated, actor);
        else if (fact instanceof PaymentFact.PayerProven proven) escrow.payers.add(proven.wallet());
        else if (fact instanceof PaymentFact.SecondAdminAsked) escrow.askingAdmins.add(actor.id());
        else if (fact instanceof PaymentFact.LossMadeGood madeGood) makeGood(escrow, madeGood, actor);
        else if (fact instanceof PaymentFact.TransferSighted) escrow.isSighted = true;
        else if (fact instanceof PaymentFact.SightingLost) {
            escrow.isSighted = false;
            reached.accept(CoverageGoal.SIGHTING_TAKEN_BACK);
        } else if (fact instanceof PaymentFact.TransferReceived received) receive(escrow, received.arrival(), commit);
        else if (fact instanceof PaymentFact.DustBooked booked)
            bookDust(escrow, booked.dust().total(), commit.at());
        else if (fact instanceof PaymentFact.PaymentClosed closed) close(escrow, closed.closure(), commit.at());
        else if (fact instanceof PaymentFact.EscrowFunded) fund(escrow, commit);
        else if (fact instanceof PaymentFact.Delivered) escrow.deliver();
        else if (fact instanceof PaymentFact.DisputeOpened) escrow.dispute();
        else if (fact instanceof PaymentFact.DisputeResolved resolved) {
            escrow.resolve(
                    resolved.sellerAmount().units(), resolved.buyerAmount().units());
            reached.accept(CoverageGoal.DISPUTE_RESOLVED);
        } else if (fact instanceof PaymentFact.Adjusted adjusted) adjust(escrow, adjusted.reason(), commit);
    }

    /** All that has finally reached a deposit address or an invoice's is on its payment's books. */
    void requireDepositsBooked() {
        for (Blockchain chain : evidence.chains()) {
            List<Transfer> transfers = chain.transfers(0, chain.finalized());
            for (Escrow escrow : escrows.values()) {
                if (escrow.isDirect()) continue;
                for (Token token : chain.network().tokens()) {
                    BigInteger arrived = sumTo(escrow, token.asset(), transfers.stream());
                    Balances balances = escrow.balancesByAsset().get(token.asset());
                    BigInteger booked = balances == null ? BigInteger.ZERO : balances.received;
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
    }

    private void receive(Escrow escrow, Arrival arrival, Commit<OrderFact> commit) {
        Transfer transfer = arrival.transfer();
        Asset asset = transfer.amount().asset();
        Receipt receipt = evidence.take(transfer, escrow.id());
        boolean isReported = Evidence.isReported(transfer);
        unless(
                isReported == asset.network().equals(rules.unreadNetwork()),
                UNPROVEN,
                "%s rests on the wrong evidence",
                transfer);
        unless(transfer.to().equals(escrow.receiver()), AGAINST_THE_RULES, "%s went elsewhere", transfer);
        escrow.balances(asset).receipts.merge(commit.at(), transfer.amount().units(), BigInteger::add);
        if (isReported) reached.accept(CoverageGoal.BOOKED_ON_CUSTODIANS_WORD);
        if (commit.command().source().startsWith("webhook")) reached.accept(CoverageGoal.BOOKED_BY_WEBHOOK);
        if (commit.command().source().equals("reconciler")) reached.accept(CoverageGoal.BOOKED_BY_RECONCILER);
        if (!asset.network().equals(escrow.asset().network())) reached.accept(CoverageGoal.PAID_ON_ANOTHER_CHAIN);
        if (rules.wallets().contains(transfer.from())) {
            Balances balances = escrow.balances(asset);
            if (!balances.hasMoneyFromOurselves()) balances.firstFromOurselvesAt = commit.at();
            balances.fromOurselves =
                    balances.fromOurselves.add(transfer.amount().units());
            circumstances.begin(new Circumstances.PaidByOurselves(escrow.id(), asset));
            reached.accept(CoverageGoal.PAID_BY_THE_WALLET_ITSELF);
        }
        if (escrow.isDirect()) {
            boolean assigned = adminNotes.getOrDefault(escrow.id(), List.of()).stream()
                    .anyMatch(note -> note.contains(transfer.id().txHash().value()));
            unless(
                    assigned || escrow.payers.contains(transfer.from()),
                    AGAINST_THE_RULES,
                    "Nobody signed for %s",
                    transfer);
            unless(!holdings.isSweep(transfer), COUNTED_TWICE, "The sweep %s is booked as a payment", transfer);
            reached.accept(assigned ? CoverageGoal.DIRECT_TRANSFER_ASSIGNED : CoverageGoal.DIRECT_TRANSFER_SIGNED);
        }
        if (transfer.from().equals(rules.outlaw())) {
            escrow.balances(asset)
                    .receive(ModelAccount.BLOCKED, transfer.amount().units());
            reached.accept(CoverageGoal.MONEY_BLOCKED);
            return;
        }
        boolean orderIsUnpaid = of(escrow.journal).noneMatch(Escrow::isFunded);
        // A provider does not always say when money came, so the service's own date stands.
        Instant minedAt = isReported ? arrival.minedAt() : receipt.block().time();
        if (escrow.receive(asset, transfer.amount().units(), minedAt, orderIsUnpaid)) {
            reached.accept(CoverageGoal.LAPSED_PAYMENT_HONOURED);
        }
    }

    private void makeGood(Escrow escrow, PaymentFact.LossMadeGood loss, Actor admin) {
        Interests.requireSecondAdmin(escrow, admin, "overrules the gate");
        escrow.balances(loss.missing().asset())
                .makeGood(loss.wallet(), loss.missing().units());
        reached.accept(CoverageGoal.GATE_OVERRULED);
    }

    private void bookDust(Escrow escrow, Money total, Instant now) {
        Balances balances = escrow.balances(total.asset());
        unless(
                Rules.atLeast(sumTo(escrow, total.asset(), evidence.untaken()), total.units()),
                COUNTED_TWICE,
                "%s has not received %s of dust",
                escrow.id(),
                total);
        balances.receive(ModelAccount.SURPLUS, total.units().subtract(balances.dust));
        balances.receipts.merge(now, total.units().subtract(balances.dust), BigInteger::add);
        balances.dust = total.units();
        reached.accept(CoverageGoal.DUST_BOOKED);
    }

    private void close(Escrow escrow, Closure closure, Instant now) {
        Instant deadline = escrow.terms().expiresAt();
        if (closure == Closure.EXPIRED && escrow.asset().network().equals(rules.unreadNetwork())) {
            unless(now.isAfter(deadline), AGAINST_THE_RULES, "%s expired early", escrow.id());
        } else if (closure == Closure.EXPIRED) {
            Blockchain chain = evidence.chainOf(escrow.asset());
            unless(
                    chain.block(chain.finalized()).time().isAfter(deadline),
                    AGAINST_THE_RULES,
                    "%s expired early",
                    escrow.id());
            Stream<Transfer> overlooked = evidence.untaken()
                    .filter(transfer -> transfer.amount().asset().equals(escrow.asset()))
                    .filter(transfer ->
                            !chain.block(transfer.blockNumber()).time().isAfter(deadline))
                    .filter(transfer -> Rules.atLeast(transfer.amount().units(), Rules.oneToken(escrow.asset())));
            // Only the Teller can show that logs are withheld. Any other payment is honoured once its money is found.
            unless(
                    !escrow.hasDepositAddress()
                            || sumTo(escrow, escrow.asset(), overlooked).signum() == 0,
                    LOST,
                    "%s expired although a transfer came in time",
                    escrow.id());
            if (escrow.has(ModelAccount.HELD)) reached.accept(CoverageGoal.EXPIRED_PART_PAID);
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
            if (rules.needsSecondAdmin(escrow.forgiven()))
                Interests.requireSecondAdmin(escrow, commit.command().actor(), "forgives " + escrow.forgiven());
            reached.accept(CoverageGoal.ACCEPTED_BY_ADMIN);
        } else {
            escrow.fund();
        }
    }

    /** Only here are the postings believed, since an adjustment is whatever the admin said. */
    private void adjust(Escrow escrow, String reason, Commit<OrderFact> commit) {
        adminNotes.computeIfAbsent(escrow.id(), first -> new ArrayList<>()).add(reason);
        for (Posting posting : commit.decision().postings()) {
            escrow.balances(posting.amount().asset())
                    .move(
                            ModelAccount.valueOf(posting.from().name()),
                            ModelAccount.valueOf(posting.to().name()),
                            posting.amount().units());
        }
    }

    private Stream<Escrow> of(String journal) {
        return escrows.values().stream().filter(escrow -> escrow.journal.equals(journal));
    }

    private static BigInteger sumTo(Escrow escrow, Asset asset, Stream<Transfer> transfers) {
        return Evidence.sum(transfers.filter(transfer -> transfer.to().equals(escrow.receiver())
                && transfer.amount().asset().equals(asset)));
    }
}
