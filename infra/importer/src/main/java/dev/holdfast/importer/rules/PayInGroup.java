package dev.holdfast.importer.rules;

import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Plan;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A pay-in with the payouts and refunds that were made from it. They are believed together or not at all.
 *
 * @param rivalled whether a payout of the order could belong to this pay-in as well as to another
 */
record PayInGroup(OldRecord payIn, List<OldRecord> payouts, boolean rivalled) {
    /** What payouts leave over counts as the old platform's fee up to this share. Nobody guesses about more. */
    private static final int MAX_FEE_BPS = 1_000;

    /** An order's pay-ins, the one with the best right to fund it first. Empty if it has none. */
    static List<PayInGroup> of(List<OldRecord> records) {
        List<OldRecord> oldestFirst = records.stream()
                .sorted(Comparator.comparing(
                                (OldRecord record) -> record.origin().createdAt())
                        .thenComparing(OldRecord::id))
                .toList();
        List<OldRecord> payIns = oldestFirst.stream().filter(OldRecord::isPayIn).toList();
        if (payIns.isEmpty()) return List.of();
        Map<String, List<OldRecord>> joined = new HashMap<>();
        Set<String> rivalled = new HashSet<>();
        for (OldRecord payout : oldestFirst) {
            if (payout.isPayIn()) continue;
            List<OldRecord> owners = ownersOf(payout, payIns);
            // Pay-ins that both say that they were paid out have nothing left to lose by a wrong guess.
            if (owners.size() > 1 && payout.mayHavePaid() && !owners.stream().allMatch(payIn -> endedBy(payout, payIn)))
                owners.forEach(payIn -> rivalled.add(payIn.id()));
            OldRecord owner =
                    narrow(owners, payIn -> !joined.containsKey(payIn.id())).get(0);
            joined.computeIfAbsent(owner.id(), id -> new ArrayList<>()).add(payout);
        }
        return payIns.stream()
                .map(payIn -> new PayInGroup(
                        payIn, joined.getOrDefault(payIn.id(), List.of()), rivalled.contains(payIn.id())))
                .sorted(Comparator.comparingInt(PayInGroup::rank).thenComparingLong(PayInGroup::seniority))
                .toList();
    }

    Stream<OldRecord> records() {
        return Stream.concat(Stream.of(payIn), payouts.stream());
    }

    String digest() {
        return records().map(record -> record.origin().digest()).sorted().collect(Collectors.joining(","));
    }

    Optional<String> doubt() {
        if (payIn.doubt().isPresent()) return payIn.doubt();
        if (rivalled) return Optional.of("A payout of this order fits more than one of its pay-ins");
        for (OldRecord payout : payouts) {
            Optional<String> doubt = payout.doubt().or(() -> doubtAbout(payout));
            if (doubt.isPresent()) return Optional.of("Payout " + payout.id() + ": " + doubt.get());
        }
        Money released = sent(Plan.Kind.RELEASE);
        Money refunded = sent(Plan.Kind.REFUND);
        OldState state = payIn.state();
        if (released.plus(refunded).exceeds(payIn.amount()))
            return Optional.of("Its payouts add up to " + released.plus(refunded) + ", more than was paid in");
        if (state == OldState.REFUNDED && released.isPositive())
            return Optional.of("It is recorded as refunded, but the seller was paid");
        if (state == OldState.RELEASED && released.isZero() && refunded.isPositive() && isFee(rest()))
            return Optional.of("It is recorded as released, but the buyer was refunded");
        if (state == OldState.PARTLY_REFUNDED && refunded.isZero())
            return Optional.of("It is recorded as partly refunded, but no refund says by how much");
        if (inEscrow().isPositive() && (released.isPositive() || state == OldState.REFUNDED))
            return Optional.of("Its payouts leave " + inEscrow() + " unexplained, which is too much for a fee");
        return Optional.empty();
    }

    /** Where the money went that has left. A pay-in that says so itself needs no payout record to count as gone. */
    Map<Account, Money> gone() {
        Money released = sent(Plan.Kind.RELEASE);
        Money refunded = sent(Plan.Kind.REFUND);
        Money fee = payIn.amount().asset().zero();
        OldState state = payIn.state();
        if (state == OldState.RELEASED && released.isZero()) released = rest();
        else if (state == OldState.REFUNDED && refunded.isZero()) refunded = rest();
        else if (isFee(rest()) && (released.isPositive() || state != OldState.PARTLY_REFUNDED)) fee = rest();
        // The old platform has had its fee, so no custodian owes it and nobody can withdraw it again.
        return new EnumMap<>(
                Map.of(Account.RELEASED, released, Account.REFUNDED, refunded, Account.FEE_WITHDRAWN, fee));
    }

    Money inEscrow() {
        Asset asset = payIn.amount().asset();
        return payIn.state().isPaid() ? payIn.amount().above(asset.sum(gone().values().stream())) : asset.zero();
    }

    boolean paidTheSeller() {
        return payIn.state() == OldState.RELEASED || sent(Plan.Kind.RELEASE).isPositive();
    }

    private Optional<String> doubtAbout(OldRecord payout) {
        if (payout.payInId() != null && !payout.payInId().equals(payIn.id()))
            return Optional.of("It names the pay-in " + payout.payInId() + ", which is not among this order's");
        if (payout.state() == OldState.PENDING) return Optional.of("It was still under way, so it may have been sent");
        if (payout.state() != OldState.PAID) {
            return payout.mayHavePaid() && inEscrow().isPositive()
                    ? Optional.of("It is not recorded as sent, but may have failed after the money left")
                    : Optional.empty();
        }
        if (!payIn.state().isPaid()) return Optional.of("It was sent, but the pay-in is not recorded as paid");
        if (!payout.amount().asset().equals(payIn.amount().asset()))
            return Optional.of("It is in " + payout.amount().asset() + ", and the pay-in in "
                    + payIn.amount().asset());
        if (Objects.equals(payout.txHash(), payIn.txHash())) return Optional.of("It has the pay-in's own hash");
        return Optional.empty();
    }

    private Money sent(Plan.Kind kind) {
        return payIn.amount()
                .asset()
                .sum(payouts.stream()
                        .filter(payout -> payout.kind() == kind && payout.state() == OldState.PAID)
                        .map(OldRecord::amount));
    }

    private Money rest() {
        return payIn.amount().above(sent(Plan.Kind.RELEASE).plus(sent(Plan.Kind.REFUND)));
    }

    private boolean isFee(Money rest) {
        return payIn.amount().bpsRoundedDown(MAX_FEE_BPS).covers(rest);
    }

    /** A seller who has been paid is not paid again from a second payment. A refund and an attempt go by their dates. */
    private int rank() {
        return paidTheSeller() ? 0 : inEscrow().isPositive() ? 1 : 2;
    }

    private long seniority() {
        long createdAt = payIn.origin().createdAt().toEpochMilli();
        return rank() < 2 ? createdAt : -createdAt;
    }

    private static List<OldRecord> ownersOf(OldRecord payout, List<OldRecord> payIns) {
        List<OldRecord> owners = narrow(payIns, payIn -> payIn.id().equals(payout.payInId()));
        owners = narrow(owners, payIn -> payIn.state().isPaid() || payIn.state() == OldState.UNCLEAR);
        owners = narrow(
                owners,
                payIn -> payIn.offer().sellerOfferId().equals(payout.offer().sellerOfferId()));
        return narrow(owners, payIn -> endedBy(payout, payIn));
    }

    private static boolean endedBy(OldRecord payout, OldRecord payIn) {
        return payIn.state() == (payout.kind() == Plan.Kind.REFUND ? OldState.REFUNDED : OldState.RELEASED);
    }

    /** Those that pass the test, unless none does. */
    private static List<OldRecord> narrow(List<OldRecord> candidates, Predicate<OldRecord> test) {
        List<OldRecord> passing = candidates.stream().filter(test).toList();
        return passing.isEmpty() ? candidates : passing;
    }
}
