package dev.holdfast.importer.rules;

import static java.util.Objects.requireNonNull;

import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.journal.Stamp;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.port.store.Keys;
import dev.holdfast.core.port.store.TransferClaims;
import dev.holdfast.core.usecase.journal.Orders;
import dev.holdfast.importer.rules.ImportResult.Verdict;
import dev.holdfast.importer.rules.ImportRules.Judgement;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Imports the old records of one order at a time. A pay-in and its payouts are one commit, so a run that stops halfway
 * never leaves money payable that has been paid. A dry run takes the same decisions and keeps them in memory.
 */
public final class Imports {
    private final TargetDeployment target;
    private final InstantSource clock;
    private final @Nullable Store store;

    /** {@code command} is null for a dry run. */
    private record Store(
            Orders orders, ImportKeys keys, @Nullable Command command) {}

    private Imports(TargetDeployment target, InstantSource clock, @Nullable Store store) {
        this.target = target;
        this.clock = clock;
        this.store = store;
    }

    /** A dry run into a deployment that holds nothing yet. */
    public static Imports offline(TargetDeployment target, InstantSource clock) {
        return new Imports(target, clock, null);
    }

    /**
     * An import that takes account of what a deployment holds.
     *
     * @param claims every claim that the deployment has, since a claim cannot be looked up by its hash alone
     * @param command what to commit under; null for a dry run
     */
    public static Imports into(
            Orders orders,
            Keys keys,
            InstantSource clock,
            TargetDeployment target,
            Map<TxHash, List<TransferClaims.Claim>> claims,
            @Nullable Command command) {
        return new Imports(target, clock, new Store(orders, new ImportKeys(orders, keys, claims), command));
    }

    /**
     * Returns a result for each record. Calls for different orders may run side by side.
     *
     * @param gap why the file may lack a payout of this order
     */
    public List<ImportResult> take(OrderId id, List<OldRecord> records, Optional<String> gap) {
        Draft draft = new Draft(store == null ? new Order(id) : store.orders().read(id));
        List<PayInGroup> groups = PayInGroup.of(records);
        if (groups.isEmpty())
            return records.stream().map(payout -> takeAlone(draft, payout)).toList();

        Optional<String> stray = store == null ? Optional.empty() : store.keys().strayPayoutOf(id);
        Optional<String> missing = gap.or(() -> stray.filter(payoutId ->
                        records.stream().noneMatch(record -> record.id().equals(payoutId)))
                .map(payoutId -> "An earlier file had payout " + payoutId + " of this order, which this one lacks"));
        List<ImportResult> results = new ArrayList<>();
        for (PayInGroup group : groups) {
            Judgement judgement = draft.decide(
                    group.records().toList(),
                    (order, now) -> ImportRules.judge(
                            order,
                            group,
                            outsideDoubt(order, group, missing.or(() -> sellerMayBePaid(order, groups))),
                            target,
                            now));
            if (stray.isPresent() && writes() && judgement.verdict() != Verdict.FAILED)
                group.payouts().forEach(requireNonNull(store).keys()::clearStray);
            ImportResult.Owed owed = draft.order
                    .findPayment(group.payIn().id())
                    .filter(payment -> payment.origin().isPresent())
                    .map(payment -> new ImportResult.Owed(
                            payment.rail().custody(), payment.funds().inCustody()))
                    .orElse(null);
            group.records()
                    .forEach(record -> results.add(new ImportResult(
                            record.id(), judgement.verdict(), judgement.reason(), record.isPayIn() ? owed : null)));
        }
        if (writes()) handOverInvoices(draft.order, groups);
        return results;
    }

    /** An invoice's holder may have been given up only now, in a run that leaves the payable attempt unchanged. */
    private void handOverInvoices(Order order, List<PayInGroup> groups) {
        for (PayInGroup group : groups) {
            boolean payable = order.findPayment(group.payIn().id())
                    .filter(payment -> payment.origin().isPresent() && !ImportKeys.isClosedForGood(payment))
                    .isPresent();
            if (payable && group.payIn().state() == OldState.PENDING)
                requireNonNull(store).keys().offerInvoiceTo(group.payIn());
        }
    }

    /** A pay-in that is in doubt does not fund its order, and a second one must not take its place. */
    private static Optional<String> sellerMayBePaid(Order order, List<PayInGroup> groups) {
        List<String> paidOut = groups.stream()
                .filter(PayInGroup::paidTheSeller)
                .map(group -> group.payIn().id())
                .toList();
        if (order.fundedPayment()
                .filter(funding -> paidOut.contains(funding.id()))
                .isPresent()) return Optional.empty();
        return paidOut.stream().findFirst().map(payInId -> "The seller may have been paid from " + payInId);
    }

    private ImportResult takeAlone(Draft draft, OldRecord payout) {
        Judgement judgement = draft.decide(List.of(payout), (order, now) -> ImportRules.judgeAlone(order, payout));
        if (writes() && ImportRules.NO_PAY_IN.equals(judgement.reason()))
            requireNonNull(store).keys().reportStray(payout, clock.instant());
        return new ImportResult(payout.id(), judgement.verdict(), judgement.reason(), null);
    }

    private Optional<String> outsideDoubt(Order order, PayInGroup group, Optional<String> missingPayout) {
        if (missingPayout.isPresent() && group.inEscrow().isPositive()) return missingPayout;
        return Optional.ofNullable(store)
                .flatMap(live -> live.keys().bookedBy(group.payIn(), order))
                .map(other -> "Its transaction already pays payment " + other);
    }

    private boolean writes() {
        return store != null && store.command() != null;
    }

    /** An order as the import has left it so far. */
    private final class Draft {
        private Order order;

        Draft(Order order) {
            this.order = order;
        }

        Judgement decide(List<OldRecord> records, BiFunction<Order, Instant, Judgement> rule) {
            Instant now = clock.instant();
            Judgement rehearsed = rule.apply(order, now);
            if (rehearsed.decision().changesNothing()) return rehearsed;
            if (store != null) {
                for (OldRecord record : records) {
                    if (store.keys().belongsElsewhere(record))
                        return Judgement.only(Verdict.FAILED, "The id " + record.id() + " belongs to another order");
                }
                if (store.command() != null) return commit(store, store.command(), records, rule);
            }
            order.apply(rehearsed.decision(), new Stamp(order.version() + 1, now, Actor.SYSTEM));
            return rehearsed;
        }

        private Judgement commit(
                Store into, Command command, List<OldRecord> records, BiFunction<Order, Instant, Judgement> rule) {
            Deque<Judgement> attempts = new ArrayDeque<>();
            order = into.orders()
                    .changeOnEvidence(order.id(), command, (current, now) -> {
                        Judgement judgement = rule.apply(current, now);
                        attempts.add(judgement);
                        if (!judgement.decision().changesNothing())
                            into.keys().list(current, records, judgement.decision(), target, now);
                        return List.of(Order.stillAt(current.version()), (same, at) -> judgement.decision());
                    })
                    .state();
            return attempts.getLast();
        }
    }
}
