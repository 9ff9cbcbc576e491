package dev.holdfast.core.legacy;

import static java.util.Objects.requireNonNull;

import dev.holdfast.core.Ports;
import dev.holdfast.core.chain.TxHash;
import dev.holdfast.core.journal.Actor;
import dev.holdfast.core.journal.Command;
import dev.holdfast.core.journal.Stamp;
import dev.holdfast.core.keys.TransferClaims;
import dev.holdfast.core.legacy.ImportRules.Judgement;
import dev.holdfast.core.legacy.Ruling.Verdict;
import dev.holdfast.core.order.Order;
import dev.holdfast.core.order.OrderId;
import dev.holdfast.core.order.Orders;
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
    private final Site site;
    private final InstantSource clock;
    private final @Nullable Store store;

    /** {@code command} is null for a dry run. */
    private record Store(
            Orders orders, ImportKeys keys, @Nullable Command command) {}

    private Imports(Site site, InstantSource clock, @Nullable Store store) {
        this.site = site;
        this.clock = clock;
        this.store = store;
    }

    /** A dry run into a deployment that holds nothing yet. */
    public static Imports offline(Site site, InstantSource clock) {
        return new Imports(site, clock, null);
    }

    /**
     * An import that takes account of what a deployment holds.
     *
     * @param claims every claim that the deployment has, since a claim cannot be looked up by its hash alone
     * @param command what to commit under; null for a dry run
     */
    public static Imports into(
            Ports ports, Site site, Map<TxHash, List<TransferClaims.Claim>> claims, @Nullable Command command) {
        return new Imports(
                site,
                ports.surroundings().clock(),
                new Store(new Orders(ports), new ImportKeys(ports, claims), command));
    }

    /**
     * Returns a ruling for each record. Calls for different orders may run side by side.
     *
     * @param gap why the file may lack a payout of this order
     */
    public List<Ruling> take(OrderId id, List<OldRecord> records, Optional<String> gap) {
        Draft draft = new Draft(store == null ? new Order(id) : store.orders().read(id));
        List<Family> families = Family.of(records);
        if (families.isEmpty())
            return records.stream().map(payout -> takeAlone(draft, payout)).toList();

        Optional<String> stray = store == null ? Optional.empty() : store.keys().strayPayoutOf(id);
        Optional<String> missing = gap.or(() -> stray.filter(payoutId ->
                        records.stream().noneMatch(record -> record.id().equals(payoutId)))
                .map(payoutId -> "An earlier file had payout " + payoutId + " of this order, which this one lacks"));
        List<Ruling> rulings = new ArrayList<>();
        for (Family family : families) {
            Judgement judgement = draft.decide(
                    family.records().toList(),
                    (order, now) -> ImportRules.judge(
                            order,
                            family,
                            outsideDoubt(order, family, missing.or(() -> sellerMayBePaid(order, families))),
                            site,
                            now));
            if (stray.isPresent() && writes() && judgement.verdict() != Verdict.FAILED)
                family.payouts().forEach(requireNonNull(store).keys()::clearStray);
            Ruling.Owed owed = draft.order
                    .findPayment(family.payIn().id())
                    .filter(payment -> payment.origin().isPresent())
                    .map(payment -> new Ruling.Owed(
                            payment.rail().custody(), payment.funds().inCustody()))
                    .orElse(null);
            family.records()
                    .forEach(record -> rulings.add(new Ruling(
                            record.id(), judgement.verdict(), judgement.reason(), record.isPayIn() ? owed : null)));
        }
        if (writes()) handOverInvoices(draft.order, families);
        return rulings;
    }

    /** An invoice's holder may have been given up only now, in a run that leaves the payable attempt unchanged. */
    private void handOverInvoices(Order order, List<Family> families) {
        for (Family family : families) {
            boolean payable = order.findPayment(family.payIn().id())
                    .filter(payment -> payment.origin().isPresent() && !ImportKeys.isClosedForGood(payment))
                    .isPresent();
            if (payable && family.payIn().state() == OldState.PENDING)
                requireNonNull(store).keys().offerInvoiceTo(family.payIn());
        }
    }

    /** A pay-in that is in doubt does not fund its order, and a second one must not take its place. */
    private static Optional<String> sellerMayBePaid(Order order, List<Family> families) {
        List<String> paidOut = families.stream()
                .filter(Family::paidTheSeller)
                .map(family -> family.payIn().id())
                .toList();
        if (order.fundedPayment()
                .filter(funding -> paidOut.contains(funding.id()))
                .isPresent()) return Optional.empty();
        return paidOut.stream().findFirst().map(payInId -> "The seller may have been paid from " + payInId);
    }

    private Ruling takeAlone(Draft draft, OldRecord payout) {
        Judgement judgement = draft.decide(List.of(payout), (order, now) -> ImportRules.judgeAlone(order, payout));
        if (writes() && ImportRules.NO_PAY_IN.equals(judgement.reason()))
            requireNonNull(store).keys().reportStray(payout, clock.instant());
        return new Ruling(payout.id(), judgement.verdict(), judgement.reason(), null);
    }

    private Optional<String> outsideDoubt(Order order, Family family, Optional<String> missingPayout) {
        if (missingPayout.isPresent() && family.inEscrow().isPositive()) return missingPayout;
        return Optional.ofNullable(store)
                .flatMap(live -> live.keys().bookedBy(family.payIn(), order))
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
                    .change(order.id(), command, (current, now) -> {
                        Judgement judgement = rule.apply(current, now);
                        attempts.add(judgement);
                        if (!judgement.decision().changesNothing())
                            into.keys().list(current, records, judgement.decision(), site, now);
                        return judgement.decision();
                    })
                    .state();
            return attempts.getLast();
        }
    }
}
