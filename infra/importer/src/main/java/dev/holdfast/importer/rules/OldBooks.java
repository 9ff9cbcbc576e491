package dev.holdfast.importer.rules;

import static java.util.Objects.requireNonNull;

import dev.holdfast.core.domain.journal.Decision;
import dev.holdfast.core.domain.journal.Entry;
import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.ledger.Funds;
import dev.holdfast.core.domain.ledger.Posting;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Arrival;
import dev.holdfast.core.domain.order.Closure;
import dev.holdfast.core.domain.order.ImportFact;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.Origin;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.PaymentFact;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.order.Safety;
import dev.holdfast.core.domain.order.Terms;
import dev.holdfast.core.domain.payin.Crediting;
import dev.holdfast.core.domain.payout.InstructionRules;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Brings one payment's books up to what a believed group says. Money only ever moves towards the way out. */
final class OldBooks {
    private final PayInGroup group;
    private final OldRecord payIn;
    private final Terms terms;
    private final List<OrderFact> facts = new ArrayList<>();
    private final List<Posting> postings = new ArrayList<>();
    private Funds funds;
    /** Where the money stands that has not left. */
    private Account resting = Account.SURPLUS;

    private OldBooks(PayInGroup group, Terms terms, Funds funds) {
        this.group = group;
        this.payIn = group.payIn();
        this.terms = terms;
        this.funds = funds;
    }

    /** For a payment that has no books yet. */
    static Decision<OrderFact> open(Order order, PayInGroup group, Terms terms, Origin origin) {
        OldBooks books = new OldBooks(group, terms, Funds.empty(terms.asset()));
        books.facts.add(new ImportFact.PaymentImported(terms, origin));
        Optional<Payment> rival = order.openPayment().filter(open -> !open.id().equals(terms.paymentId()));
        boolean mayLead =
                order.fundedPayment().isEmpty() && order.buyerId().stream().allMatch(terms.buyerId()::equals);
        OldState state = group.payIn().state();
        if (!state.isPaid()) {
            if (state == OldState.FAILED) books.close(Closure.EXPIRED);
            else if (state == OldState.CANCELLED) books.close(Closure.CANCELLED);
            // A lapsed attempt still funds the order if it is paid after all.
            else if (!mayLead || rival.isPresent()) books.close(Closure.OVERTAKEN);
            return books.withPayouts();
        }
        // After a refund the buyer may be paying again, and that attempt is left open.
        boolean funds = mayLead
                && (rival.isEmpty() || group.paidTheSeller() || group.inEscrow().isPositive());
        books.receive(funds);
        books.payOut(List.of());
        books.follow(true);
        return rival.filter(open -> funds)
                .map(open -> Crediting.close(open, Closure.REPLACED))
                .orElse(Decision.nothing())
                .and(books.withPayouts());
    }

    /** For a payment that has books, from an earlier import or from money seen since. See {@link #objection}. */
    static Decision<OrderFact> revise(Payment payment, PayInGroup group, Origin origin) {
        OldBooks books = new OldBooks(group, payment.terms(), payment.funds());
        books.facts.add(new ImportFact.ImportRevised(payment.id(), origin));
        books.resting = restingOf(payment);
        books.payOut(payment.entries());
        boolean disputes = books.follow(
                payment.entries().stream().noneMatch(entry -> entry.posting().type() == Posting.Type.DISPUTE));
        Decision<OrderFact> decision = books.withPayouts();
        for (Instruction instruction : payment.instructions()) {
            if (disputes && instruction.plan().kind() != Plan.Kind.FEE)
                decision = decision.and(InstructionRules.stopForDispute(instruction));
        }
        return decision;
    }

    /** Why the group cannot be squared with the books that the payment has. */
    static Optional<String> objection(Payment payment, PayInGroup group) {
        OldRecord payIn = group.payIn();
        Asset asset = payment.asset();
        boolean sameMoney = payIn.amount().equals(payment.terms().quote().settleAmount())
                && (!payment.hasImportedReceipt()
                        || (payIn.state().isPaid() && payment.hasReceivedIn(requireNonNull(payIn.txHash()))));
        if (!sameMoney) return Optional.of("It no longer describes the payment that is on the books");
        Money gone = asset.sum(group.gone().values().stream());
        Money booked =
                asset.sum(group.gone().keySet().stream().map(account -> paidOut(payment.entries(), account, asset)));
        if (booked.exceeds(gone)) return Optional.of("An earlier import says that more was paid out: " + booked);
        Money available = payment.isOpen() ? asset.zero() : payment.funds().in(restingOf(payment));
        if (gone.minus(booked).exceeds(available))
            return Optional.of("The old system paid out %s, but only %s is free here: it may be paid twice"
                    .formatted(gone.minus(booked), available.plain()));
        return Optional.empty();
    }

    private void receive(boolean fundsTheOrder) {
        Arrival arrival = new Arrival(
                OldTerms.transfer(payIn, terms.rail().receiver()),
                "",
                payIn.dates().completedAt(),
                payIn.confirmations(),
                new Safety(Map.of(), null),
                null);
        facts.add(new ImportFact.Backdated(
                payIn.dates().processedAt(), new PaymentFact.TransferReceived(payIn.id(), arrival)));
        if (fundsTheOrder) {
            facts.add(new ImportFact.Backdated(
                    payIn.dates().completedAt(), new PaymentFact.EscrowFunded(payIn.id(), null)));
            resting = Account.HELD;
        } else close(Closure.REPLACED);
        post(Posting.Type.IMPORTED_RECEIPT, Account.OUTSIDE, resting, payIn.amount());
    }

    /** A payout record that turns up later can move part of what was gone from the seller to the fee. */
    private void payOut(List<Entry> earlier) {
        Map<Account, Money> gone = group.gone();
        gone.forEach((account, total) -> post(
                Posting.Type.IMPORTED_PAYOUT,
                account,
                resting,
                paidOut(earlier, account, terms.asset()).above(total)));
        gone.forEach((account, total) -> post(
                Posting.Type.IMPORTED_PAYOUT, resting, account, total.above(paidOut(earlier, account, terms.asset()))));
    }

    /** Takes over a delivery or a dispute. True if it opens a dispute. */
    private boolean follow(boolean neverDisputed) {
        if (resting == Account.HELD && (payIn.state() == OldState.RELEASABLE || group.paidTheSeller())) {
            lastKnown(new PaymentFact.Delivered(payIn.id()));
            post(Posting.Type.DELIVERY, Account.HELD, Account.RELEASABLE, funds.in(Account.HELD));
        }
        boolean disputes = payIn.state() == OldState.DISPUTED
                && neverDisputed
                && (resting == Account.HELD || resting == Account.RELEASABLE)
                && funds.in(resting, Account.RELEASING, Account.REFUNDING).isPositive();
        if (disputes) {
            lastKnown(new PaymentFact.DisputeOpened(payIn.id(), "Disputed in the old system"));
            post(Posting.Type.DISPUTE, resting, Account.DISPUTED, funds.in(resting));
        }
        return disputes;
    }

    private Decision<OrderFact> withPayouts() {
        Plan.Source source = resting == Account.SURPLUS ? Plan.Source.SURPLUS : Plan.Source.ESCROW;
        group.payouts().forEach(payout -> facts.add(OldTerms.payout(payout, terms, source, null)));
        return new Decision<>(facts, postings);
    }

    private void close(Closure closure) {
        lastKnown(new PaymentFact.PaymentClosed(payIn.id(), closure));
    }

    private void lastKnown(PaymentFact fact) {
        facts.add(new ImportFact.Backdated(payIn.origin().updatedAt(), fact));
    }

    private void post(Posting.Type type, Account from, Account to, Money amount) {
        if (amount.isZero()) return;
        Posting posting = new Posting(payIn.id(), type, terms.rail().custody(), from, to, amount);
        funds = funds.after(posting);
        postings.add(posting);
    }

    private static Account restingOf(Payment payment) {
        if (!payment.isFunded()) return Account.SURPLUS;
        return payment.dispute().isPresent() ? Account.DISPUTED : payment.escrowAccount();
    }

    /** What imports have put into an account. */
    private static Money paidOut(List<Entry> entries, Account account, Asset asset) {
        List<Posting> imported = entries.stream()
                .map(Entry::posting)
                .filter(posting -> posting.type() == Posting.Type.IMPORTED_PAYOUT)
                .toList();
        return asset.sum(imported.stream()
                        .filter(posting -> posting.to() == account)
                        .map(Posting::amount))
                .minus(asset.sum(imported.stream()
                        .filter(posting -> posting.from() == account)
                        .map(Posting::amount)));
    }
}
