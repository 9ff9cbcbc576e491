package dev.holdfast.simulator.model;

import static dev.holdfast.simulator.model.Violation.Kind.NOT_ITS_MONEY;
import static dev.holdfast.simulator.model.Violation.Kind.WRONG_RECIPIENT;
import static dev.holdfast.simulator.model.Violation.unless;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.money.Asset;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Collection;
import java.util.function.Predicate;

/** Judges each moment at which a payout may be signed or sent: it goes to the right person, from its order's own money. */
final class HandOuts {
    private final Rules rules;
    private final Evidence evidence;
    private final Sellers sellers;
    private final Circumstances circumstances;
    private final Holdings holdings;
    private final Collection<Payout> payouts;

    HandOuts(
            Rules rules,
            Evidence evidence,
            Sellers sellers,
            Circumstances circumstances,
            Holdings holdings,
            Collection<Payout> payouts) {
        this.rules = rules;
        this.evidence = evidence;
        this.sellers = sellers;
        this.circumstances = circumstances;
        this.holdings = holdings;
        this.payouts = payouts;
    }

    void judge(Payout payout, Instant now) {
        requireRightRecipient(payout, now);
        if (!payout.isCustodial()) requireOwnMoney(payout);
    }

    private void requireRightRecipient(Payout payout, Instant now) {
        Address recipient = payout.plan.recipient();
        String network = payout.asset().network();
        boolean isRightful = switch (payout.plan.kind()) {
            case RELEASE -> sellers.mayPay(payout.escrow.seller(), network, recipient, now);
            case REFUND -> payout.goesToRefundAddress();
            case FEE -> recipient.equals(rules.feeWallet());
        };
        unless(
                isRightful,
                WRONG_RECIPIENT,
                "%s is handed out for %s, which is not or no longer the address to pay",
                payout.id(),
                recipient);
        unless(
                !circumstances.binds(new Circumstances.Frozen(payout.asset(), recipient)),
                WRONG_RECIPIENT,
                "%s is handed out for %s, which is frozen",
                payout.id(),
                recipient);
    }

    private void requireOwnMoney(Payout payout) {
        Escrow escrow = payout.escrow;
        Asset asset = payout.asset();
        Balances balances = payout.balances();
        BigInteger madeGood = balances.madeGoodIn(payout.wallet());
        Predicate<Payout> itsOwn = other -> other.escrow.equals(escrow);
        unless(
                !circumstances.binds(new Circumstances.Lost(payout.wallet())),
                NOT_ITS_MONEY,
                "%s is handed out for a lost wallet",
                payout.id());
        // What is stranded is never paid out, whoever sent it, so it need not hold up the rest.
        boolean isStranded = payout.isTakenOver() && holdings.isAfterMove(balances.firstFromOurselvesAt);
        unless(
                isStranded
                        || !circumstances.binds(new Circumstances.PaidByOurselves(escrow.id(), asset))
                        || Rules.atLeast(madeGood, balances.fromOurselves),
                NOT_ITS_MONEY,
                "%s pays out what came from the escrow wallet itself",
                payout.id());
        if (payout.isTakenOver()) {
            requireReplaced(payout);
            unless(
                    Rules.atLeast(
                            balances.received
                                    .subtract(holdings.stranded(escrow, asset))
                                    .add(madeGood),
                            handedOut(payout, itsOwn)),
                    NOT_ITS_MONEY,
                    "%s pays out what went to a wallet that was known to be lost",
                    payout.id());
        } else if (circumstances.binds(new Circumstances.Frozen(asset, escrow.receiver()))) {
            BigInteger swept = Evidence.sum(
                    evidence.mined(asset).filter(transfer -> transfer.from().equals(escrow.receiver())));
            unless(
                    Rules.atLeast(swept.add(madeGood), handedOut(payout, itsOwn)),
                    NOT_ITS_MONEY,
                    "%s pays out what is frozen in its deposit address",
                    payout.id());
        }
    }

    /** A lost wallet's orders have only what the new wallet holds beyond its own orders' money. */
    private void requireReplaced(Payout payout) {
        BigInteger spare = holdings.unbooked(payout.asset(), payout.wallet()::equals);
        unless(
                Rules.atLeast(
                        spare,
                        handedOut(
                                payout,
                                other -> other.isTakenOver()
                                        && other.balances()
                                                        .madeGoodIn(other.wallet())
                                                        .signum()
                                                == 0)),
                NOT_ITS_MONEY,
                "%s pays for a lost wallet, whose money nobody has replaced",
                payout.id());
    }

    /** What has left or may leave, of this payout and the others of its asset, as far as they count. */
    private BigInteger handedOut(Payout payout, Predicate<Payout> counts) {
        return payouts.stream()
                .filter(other ->
                        other.equals(payout) || (other.signingTerms != null && other.stage != Payout.Stage.FREED))
                .filter(other -> other.asset().equals(payout.asset()) && counts.test(other))
                .map(Payout::net)
                .reduce(BigInteger.ZERO, BigInteger::add);
    }
}
