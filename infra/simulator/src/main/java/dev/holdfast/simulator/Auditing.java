package dev.holdfast.simulator;

import static dev.holdfast.simulator.model.Violation.Kind.FALSE_ALARM;
import static dev.holdfast.simulator.model.Violation.Kind.MISSED_ALARM;
import static dev.holdfast.simulator.model.Violation.unless;

import dev.holdfast.core.domain.audit.Solvency;
import dev.holdfast.core.domain.chain.Wallet;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.simulator.model.CoverageGoal;
import dev.holdfast.simulator.model.Holdings;
import dev.holdfast.simulator.model.Payout;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** Runs audits, and holds what they say against what the wallets really have. */
final class Auditing {
    private final RunContext context;
    private final SeededRandom random;
    private final Gateway gateway;
    private final Holdings holdings;
    private int running;

    Auditing(RunContext context, Gateway gateway) {
        this.context = context;
        this.random = context.random;
        this.gateway = gateway;
        this.holdings = context.model.holdings();
    }

    List<Move> moves() {
        Move scheduled =
                Move.always(2, () -> audit(random.percent(75) ? () -> false : gateway.budget(random.between(0, 12))));
        return Stream.concat(
                        Stream.of(scheduled), context.with(Feature.THEFT, new Move(14, this::auditAfterTheft)).stream())
                .toList();
    }

    void audit(BooleanSupplier timeIsUp) {
        // Audits that overlap can store their outcomes in either order.
        if (isRunning() && context.assets.stream().anyMatch(holdings::isEndangered)) return;
        List<Asset> standing = context.depth > 0 ? List.of() : standingShortfalls();
        running++;
        Optional<Solvency> outcome = gateway.invoke(
                () -> "the auditor runs", service -> service.auditor().audit(timeIsUp));
        running--;
        outcome.ifPresent(solvency -> judge(solvency, standing));
    }

    boolean isRunning() {
        return running > 0;
    }

    /** While all is final and booked, the audit must be right to the unit. */
    void requireExact(Solvency solvency) {
        unless(solvency.problems().isEmpty(), FALSE_ALARM, "The audit has problems: %s", solvency);
        for (Wallet wallet : RunContext.WALLETS) {
            for (Asset asset : context.assets) {
                Money missing = asset.units(holdings.shortfall(wallet.address(), asset));
                Money reported = asset.sum(solvency.lines().stream()
                        .filter(line -> line.escrowWallet().equals(wallet.address()))
                        .map(Solvency.Line::shortfall));
                unless(
                        reported.equals(missing),
                        missing.exceeds(reported) ? MISSED_ALARM : FALSE_ALARM,
                        "%s lacks %s, and the audit says %s",
                        wallet.address(),
                        missing,
                        reported);
            }
        }
    }

    /** Once there is a shortfall, mostly with no node to ask, or with one that is behind. */
    private boolean auditAfterTheft() {
        if (context.depth > 0
                || context.assets.stream()
                        .noneMatch(asset -> holdings.isEndangered(asset) && holdings.isSurelyShort(asset)))
            return false;
        boolean isStanding = !standingShortfalls().isEmpty();
        boolean isBlind = isStanding && random.percent(60);
        if (isStanding && !isBlind) {
            int lag = random.between(0, 6);
            context.chains.forEach(chain -> chain.node().lag = lag);
            context.note(() -> "the nodes lag by " + lag + " blocks");
        }
        if (isBlind) context.note(() -> "no node answers");
        context.chains.forEach(chain -> chain.node().isDown = isBlind);
        audit(() -> false);
        context.chains.forEach(chain -> chain.node().isDown = false);
        return true;
    }

    private void judge(Solvency solvency, List<Asset> standing) {
        for (Asset asset : shortIn(solvency))
            unless(holdings.isEndangered(asset), FALSE_ALARM, "The auditor reports a shortfall: %s", solvency);
        for (Asset asset : standing) {
            if (!holdings.isSurelyShort(asset)) continue;
            boolean inReview = context.world.ports().keys().findings().open().stream()
                    .anyMatch(finding -> finding.kind() == Finding.Kind.SHORTFALL);
            unless(
                    inReview && shortIn(solvency).contains(asset),
                    MISSED_ALARM,
                    "%s is still short, and the alarm has cleared: %s",
                    asset,
                    solvency);
            if (!solvency.problems().isEmpty()) context.reached.add(CoverageGoal.SHORTFALL_OUTLASTED_A_BLIND_AUDIT);
        }
        if (solvency.isProven() && context.model.payouts().stream().anyMatch(Payout::isOpen))
            context.reached.add(CoverageGoal.AUDITED_WITH_OPEN_PAYOUTS);
    }

    private List<Asset> standingShortfalls() {
        return context.world.ports().keys().audits().last().map(Auditing::shortIn).orElse(List.of()).stream()
                .filter(holdings::isSurelyShort)
                .toList();
    }

    private static List<Asset> shortIn(Solvency solvency) {
        return solvency.lines().stream()
                .filter(line -> line.shortfall().isPositive())
                .map(Solvency.Line::asset)
                .toList();
    }
}
