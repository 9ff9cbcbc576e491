package dev.holdfast.importer.rules;

import dev.holdfast.core.domain.journal.Decision;
import dev.holdfast.core.domain.ledger.Custody;
import dev.holdfast.core.domain.order.Closure;
import dev.holdfast.core.domain.order.ImportFact;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.Origin;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.PaymentFact;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.order.Terms;
import dev.holdfast.core.domain.payout.InstructionRules;
import dev.holdfast.importer.rules.ImportResult.Verdict;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Decides what old records change in an order. Deciding again from the result changes nothing. */
final class ImportRules {
    static final String NO_PAY_IN = "The file has no pay-in for this payout";

    private static final String KNOWN = "Already imported";

    private ImportRules() {}

    /** A verdict on records that are committed together, and the commit. */
    record Judgement(Verdict verdict, @Nullable String reason, Decision<OrderFact> decision) {
        static Judgement only(Verdict verdict, String reason) {
            return new Judgement(verdict, reason, Decision.nothing());
        }
    }

    /** {@code outsideDoubt} is what speaks against the group outside its order. */
    static Judgement judge(
            Order order, PayInGroup group, Optional<String> outsideDoubt, TargetDeployment target, Instant now) {
        OldRecord payIn = group.payIn();
        Optional<Payment> known = order.findPayment(payIn.id());
        Optional<Judgement> early = clash(order, group).or(() -> known.flatMap(payment -> outdated(payment, group)));
        if (early.isPresent()) return early.get();

        Optional<Payment> booked = known.filter(payment -> !payment.entries().isEmpty());
        String doubt = group.doubt()
                .or(() -> outsideDoubt)
                .or(() -> booked.isPresent() ? OldBooks.objection(booked.get(), group) : misfit(order, group, target))
                .orElse(null);
        boolean unchanged = known.flatMap(Payment::origin)
                .filter(last -> last.digest().equals(group.digest()) && Objects.equals(last.doubt(), doubt))
                .isPresent();
        if (unchanged)
            return doubt == null ? Judgement.only(Verdict.SKIPPED, KNOWN) : Judgement.only(Verdict.AMBIGUOUS, doubt);

        Origin origin = payIn.origin().judged(group.digest(), doubt);
        Terms terms = booked.map(Payment::terms).orElseGet(() -> OldTerms.of(payIn, target, now));
        if (doubt != null) {
            Decision<OrderFact> stored = booked.isPresent()
                    ? freeze(booked.get(), origin)
                    : register(order, payIn).and(shelve(terms, origin));
            return new Judgement(Verdict.AMBIGUOUS, doubt, stored.and(inDoubt(order, group.payouts(), terms, doubt)));
        }
        if (booked.isPresent())
            return new Judgement(
                    Verdict.MIGRATED, "Updated since the last import", OldBooks.revise(booked.get(), group, origin));
        boolean surplus = order.fundedPayment().isPresent() && group.inEscrow().isPositive();
        return new Judgement(
                Verdict.MIGRATED,
                surplus ? "Another payment funds its order, so it is surplus and owed to the buyer" : null,
                register(order, payIn).and(OldBooks.open(order, group, terms, origin)));
    }

    /** A payout without its pay-in stops whatever an earlier import left payable in its order. */
    static Judgement judgeAlone(Order order, OldRecord payout) {
        Optional<Origin> known = order.findInstruction(payout.id())
                .flatMap(Instruction::origin)
                .filter(last -> last.digest().equals(payout.origin().digest()));
        if (known.isPresent()) {
            String doubt = known.get().doubt();
            return doubt == null ? Judgement.only(Verdict.SKIPPED, KNOWN) : Judgement.only(Verdict.AMBIGUOUS, doubt);
        }
        if (!payout.mayHavePaid()) return Judgement.only(Verdict.SKIPPED, NO_PAY_IN + ", and it paid nothing");
        String doubt = "Payout " + payout.id() + " came in a file without its pay-in";
        List<Payment> imported = order.payments().stream()
                .filter(payment -> payment.origin().isPresent())
                .sorted(Comparator.comparing((Payment payment) -> !payment.id().equals(payout.payInId()))
                        .thenComparing(payment -> !payment.isFunded())
                        .thenComparing(payment -> payment.entries().isEmpty()))
                .toList();
        if (imported.isEmpty()) return Judgement.only(Verdict.AMBIGUOUS, NO_PAY_IN);
        Payment payment = imported.get(0);
        Origin origin = payment.origin().orElseThrow();
        Decision<OrderFact> frozen = doubt.equals(origin.doubt())
                ? Decision.nothing()
                : freeze(payment, origin.judged(origin.digest(), doubt));
        return new Judgement(
                Verdict.AMBIGUOUS, doubt, frozen.and(inDoubt(order, List.of(payout), payment.terms(), doubt)));
    }

    /** The doubt refuses new payouts. Those that are open already must be stopped with it. */
    private static Decision<OrderFact> freeze(Payment payment, Origin doubted) {
        Decision<OrderFact> frozen = Decision.of(new ImportFact.ImportRevised(payment.id(), doubted));
        for (Instruction own : payment.instructions()) {
            if (own.origin().isEmpty() && own.plan().kind() != Plan.Kind.FEE)
                frozen = frozen.and(InstructionRules.stop(own, "The imported record is in doubt"));
        }
        return frozen;
    }

    private static Optional<Judgement> clash(Order order, PayInGroup group) {
        return group.records()
                .filter(record -> order.findPayment(record.id())
                                .filter(payment ->
                                        !record.isPayIn() || payment.origin().isEmpty())
                                .isPresent()
                        || order.findInstruction(record.id())
                                .filter(payout ->
                                        record.isPayIn() || payout.origin().isEmpty())
                                .isPresent())
                .findFirst()
                .map(record ->
                        Judgement.only(Verdict.FAILED, "The id " + record.id() + " is in use for something else"));
    }

    /** An older export must not undo what a newer one said. A payout that is new here is heard all the same. */
    private static Optional<Judgement> outdated(Payment payment, PayInGroup group) {
        Set<String> inFile = group.payouts().stream().map(OldRecord::id).collect(Collectors.toSet());
        List<String> seen = payment.instructions().stream()
                .filter(instruction -> instruction.origin().isPresent())
                .map(Instruction::id)
                .toList();
        if (!seen.containsAll(inFile)) return Optional.empty();
        if (!inFile.containsAll(seen))
            return Optional.of(
                    Judgement.only(Verdict.SKIPPED, "An earlier import had payouts for it that this file lacks"));
        return payment.origin()
                .filter(last -> last.updatedAt().isAfter(group.payIn().origin().updatedAt()))
                .map(last -> Judgement.only(Verdict.SKIPPED, "A newer version of it has been imported"));
    }

    private static Optional<String> misfit(Order order, PayInGroup group, TargetDeployment target) {
        OldRecord payIn = group.payIn();
        boolean pending = payIn.state() == OldState.PENDING;
        boolean readable = target.reading(payIn.amount().asset()).isPresent();
        if ((pending || payIn.state().isPaid()) && !order.buyerId().stream().allMatch(payIn.buyerId()::equals))
            return Optional.of("Its order belongs to another buyer");
        if (payIn.custody() == Custody.SHKEEPER) {
            return pending && readable && payIn.address() == null
                    ? Optional.of("It has no walletAddress, so no transfer can be shown to pay it")
                    : Optional.empty();
        }
        return !readable && (pending || group.inEscrow().isPositive())
                ? Optional.of(
                        "This deployment cannot read or pay " + payIn.amount().asset())
                : Optional.empty();
    }

    /** No offers: an old price must not become payable again. The marketplace states today's. */
    private static Decision<OrderFact> register(Order order, OldRecord payIn) {
        return order.buyerId().isPresent()
                ? Decision.nothing()
                : Decision.of(new OrderFact.OrderRegistered(payIn.buyerId(), List.of()));
    }

    /** Closed, so that it neither blocks its order nor is funded by whatever arrives. */
    private static Decision<OrderFact> shelve(Terms terms, Origin origin) {
        return new Decision<>(
                List.of(
                        new ImportFact.PaymentImported(terms, origin),
                        new ImportFact.Backdated(
                                origin.updatedAt(),
                                new PaymentFact.PaymentClosed(terms.paymentId(), Closure.CANCELLED))),
                List.of());
    }

    /** A payout that was booked stays as it was booked. */
    private static Decision<OrderFact> inDoubt(Order order, List<OldRecord> payouts, Terms terms, String doubt) {
        return new Decision<>(
                payouts.stream()
                        .filter(payout -> order.findInstruction(payout.id())
                                .flatMap(Instruction::settlement)
                                .isEmpty())
                        .map(payout -> OldTerms.payout(payout, terms, Plan.Source.ESCROW, doubt))
                        .toList(),
                List.of());
    }
}
