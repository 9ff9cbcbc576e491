package dev.holdfast.simulator.model;

import static dev.holdfast.simulator.model.Violation.Kind.OVERPAID;
import static dev.holdfast.simulator.model.Violation.unless;

import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.payout.PayoutRequest;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Judges a new instruction by what its admin meant. Books that add up are not enough: nobody may receive more than the
 * order gave or awarded them, unless an admin asks for that in so many words.
 */
final class Entitlements {
    private final Map<Command, PayoutRequest> requests = new HashMap<>();
    private final Set<String> retried = new HashSet<>();
    private final Consumer<CoverageGoal> reached;

    Entitlements(Consumer<CoverageGoal> reached) {
        this.reached = reached;
    }

    void hear(Command command, PayoutRequest request) {
        requests.put(command, request);
    }

    void judgeRequested(Payout payout, Command command) {
        PayoutRequest request = requests.get(command);
        if (request == null) return;
        Plan plan = payout.plan;
        BigDecimal amount = request.amount();
        unless(
                plan.kind() == request.kind()
                        && (request.source() == null || plan.source() == request.source())
                        && (amount == null || amount.compareTo(Rules.wholeTokens(plan.amount())) == 0),
                OVERPAID,
                "%s is not what was asked: %s",
                plan,
                request);
        if (plan.kind() != Plan.Kind.REFUND || request.source() != null || payout.rulings == 0) return;
        unless(
                plan.source() != Plan.Source.ESCROW,
                OVERPAID,
                "%s refunds by default what was awarded to the seller",
                payout.id());
        reached.accept(CoverageGoal.DEFAULT_REFUND_AFTER_RULING);
    }

    void judgeRetry(Payout payout, Payout earlier) {
        Plan plan = payout.plan;
        unless(
                earlier.stage == Payout.Stage.FREED
                        && retried.add(earlier.id())
                        && plan.kind() == earlier.plan.kind()
                        && plan.source() == earlier.plan.source()
                        && plan.amount().equals(earlier.plan.amount()),
                OVERPAID,
                "%s does more than replace %s",
                payout.id(),
                earlier.id());
        unless(!earlier.isOverruled(), OVERPAID, "%s retries a refund from before a ruling", payout.id());
        reached.accept(CoverageGoal.PAYOUT_RETRIED);
    }
}
