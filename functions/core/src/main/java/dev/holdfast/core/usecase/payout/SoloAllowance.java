package dev.holdfast.core.usecase.payout;

import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.payout.PlannedPayout;
import dev.holdfast.core.port.store.Allowances;
import dev.holdfast.core.usecase.gate.RecipientEvidence;
import dev.holdfast.core.usecase.journal.Ids;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;

/**
 * Limits what one admin can send in a day to addresses that an admin attested, where no wallet's signers would see it.
 * The threshold for a second admin goes by order, so several orders would get round it.
 */
public record SoloAllowance(
        Allowances allowances, RecipientEvidence recipients, RandomGenerator random, BigDecimal thresholdUsd) {
    private static final Duration DAY = Duration.ofDays(1);

    /** Counts the payout against the admin, unless that would reach the limit. It then needs a second admin. */
    boolean isExceededBy(Actor admin, PlannedPayout payout, Instant now) {
        if (!payout.plan().method().isCustodial()
                || recipients.attestersOf(payout).isEmpty()) return false;
        String attempt = Ids.next(random);
        // Written before the sum is read, so that of two racing payouts at least one sees both.
        allowances.store(
                admin.id(),
                new Allowances.Spending(
                        attempt,
                        payout.id(),
                        payout.payment().terms().usd(payout.plan().amount()),
                        now));
        BigDecimal spentUsd = allowances.of(admin.id()).stream()
                .filter(spending -> spending.at().plus(DAY).isAfter(now))
                .collect(
                        Collectors.toMap(Allowances.Spending::instructionId, Allowances.Spending::usd, BigDecimal::max))
                .values()
                .stream()
                .reduce(BigDecimal.ZERO, BigDecimal::add);
        if (spentUsd.compareTo(thresholdUsd) < 0) return false;
        allowances.store(admin.id(), new Allowances.Spending(attempt, payout.id(), BigDecimal.ZERO, now));
        return true;
    }
}
