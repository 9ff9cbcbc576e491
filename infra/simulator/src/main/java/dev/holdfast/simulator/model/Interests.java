package dev.holdfast.simulator.model;

import static dev.holdfast.simulator.model.Violation.Kind.SELF_DEALING;
import static dev.holdfast.simulator.model.Violation.unless;

import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.Plan;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** No party uses an admin's rights, and what needs two admins is not done by one. */
final class Interests {
    /** Short of a day, since a write can land some time after it was decided. */
    private static final Duration ALLOWANCE_PERIOD = Duration.ofHours(23);

    private record SentAlone(String admin, Payout payout, Instant at) {}

    private final Rules rules;
    private final Sellers sellers;
    private final Consumer<CoverageGoal> reached;
    private final List<SentAlone> sentAlone = new ArrayList<>();

    Interests(Rules rules, Sellers sellers, Consumer<CoverageGoal> reached) {
        this.rules = rules;
        this.sellers = sellers;
        this.reached = reached;
    }

    /** In these histories a party who comes as an admin asks only for what takes an admin. */
    static void requireImpartial(Actor actor, Escrow escrow, OrderFact fact) {
        unless(
                actor.role() != Actor.Role.ADMIN
                        || !(actor.id().equals(escrow.buyer()) || actor.id().equals(escrow.seller())),
                SELF_DEALING,
                "%s is a party to %s, and as an admin commits %s",
                actor.id(),
                escrow.id(),
                fact);
    }

    static void requireSecondAdmin(Escrow escrow, Actor admin, String what) {
        unless(
                escrow.askingAdmins.stream().anyMatch(first -> !first.equals(admin.id())),
                SELF_DEALING,
                "%s alone %s for %s",
                admin.id(),
                what,
                escrow.id());
    }

    /** {@code approver} is null if {@code admin} hands it out alone. */
    void judgeReadied(Payout payout, Actor admin, @Nullable String approver, Instant now) {
        Set<String> attesters = payout.plan.kind() == Plan.Kind.RELEASE
                ? sellers.attestersOf(payout.escrow.seller(), payout.plan.recipient())
                : Set.of();
        unless(!attesters.contains(payout.escrow.buyer()), SELF_DEALING, "The buyer chose where %s goes", payout.id());
        if (approver != null) {
            unless(
                    approver.equals(admin.id()) && !approver.equals(payout.creator),
                    SELF_DEALING,
                    "%s approves their own %s",
                    approver,
                    payout.id());
            unless(
                    !attesters.contains(approver),
                    SELF_DEALING,
                    "%s approves %s, whose recipient they attested",
                    approver,
                    payout.id());
            reached.accept(CoverageGoal.APPROVED_BY_SECOND_ADMIN);
        } else if (payout.isCustodial() && !attesters.isEmpty()) {
            sentAlone.add(new SentAlone(admin.id(), payout, now));
            BigDecimal usd = sentAlone.stream()
                    .filter(sent -> sent.admin.equals(admin.id())
                            && sent.at.plus(ALLOWANCE_PERIOD).isAfter(now))
                    .map(sent -> Rules.wholeTokens(sent.payout.plan.amount()))
                    .reduce(BigDecimal.ZERO, BigDecimal::add);
            unless(
                    !rules.needsSecondAdmin(usd),
                    SELF_DEALING,
                    "%s alone sends %s dollars to attested addresses in a day",
                    admin.id(),
                    usd);
        }
    }
}
