package dev.holdfast.simulator.model;

import static dev.holdfast.simulator.model.Violation.Kind.SELF_DEALING;
import static dev.holdfast.simulator.model.Violation.Kind.STALE_TERMS;
import static dev.holdfast.simulator.model.Violation.unless;

import dev.holdfast.core.domain.journal.Commit;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.order.Offer;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.PaymentFact;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** A buyer is asked to pay only on terms that still hold: the registered offer, an offered token, a wallet in use. */
final class Checkouts {
    private final Circumstances circumstances;
    private final Consumer<CoverageGoal> reached;
    private final Map<String, List<Offer>> registered = new HashMap<>();

    Checkouts(Circumstances circumstances, Consumer<CoverageGoal> reached) {
        this.circumstances = circumstances;
        this.reached = reached;
    }

    void register(Commit<OrderFact> commit, OrderFact.OrderRegistered order) {
        String actor = commit.command().actor().id();
        unless(
                !actor.equals(order.buyerId())
                        && order.offers().stream()
                                .noneMatch(offer -> offer.sellerId().equals(actor)),
                SELF_DEALING,
                "%s sets the prices of their own order",
                actor);
        registered.put(commit.journal(), order.offers());
    }

    void judgeOpened(Escrow escrow) {
        Asset asset = escrow.asset();
        unless(isRegistered(escrow), STALE_TERMS, "%s asks a price that is not registered", escrow.id());
        unless(
                !circumstances.binds(new Circumstances.Lost(escrow.wallet())),
                STALE_TERMS,
                "%s is to be paid to a lost wallet",
                escrow.id());
        // The custodian has a list of coins of its own.
        boolean isRemoved = !escrow.isCustodial() && circumstances.binds(new Circumstances.Removed(asset));
        unless(
                !isRemoved && !circumstances.binds(new Circumstances.Redefined(asset)),
                STALE_TERMS,
                "%s is opened in %s, which is no longer offered",
                escrow.id(),
                asset);
    }

    /** Comes before the fact is booked. Once money is under way, a payment keeps its price. */
    void judge(Escrow escrow, PaymentFact fact) {
        boolean isOutdated = escrow.isOpen() && !escrow.hasSeenMoney() && !isRegistered(escrow);
        if (!isOutdated) return;
        if (fact instanceof PaymentFact.PaymentClosed) reached.accept(CoverageGoal.OUTDATED_CHECKOUT_CLOSED);
        unless(
                !(fact instanceof PaymentFact.TransferSighted || fact instanceof PaymentFact.TransferReceived),
                STALE_TERMS,
                "%s takes money at a price that is no longer registered",
                escrow.id());
    }

    private boolean isRegistered(Escrow escrow) {
        return registered
                .getOrDefault(escrow.journal, List.of())
                .contains(escrow.terms().offer());
    }
}
