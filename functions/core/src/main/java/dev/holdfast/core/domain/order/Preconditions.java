package dev.holdfast.core.domain.order;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.ledger.Funds;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import org.jspecify.annotations.Nullable;

/** Refusals that several rules share. */
public final class Preconditions {
    private Preconditions() {}

    public static void requireFunded(Payment payment) {
        if (!payment.isFunded()) throw Refusal.conflict("not_funded", "This payment is not paid in full");
    }

    /** An imported record that is in doubt holds the money just as a dispute does. */
    public static void requireNoDispute(Payment payment) {
        if (payment.doubt().isPresent())
            throw Refusal.conflict("import_ambiguous", "This payment's imported record is in review");
        if (payment.dispute().isPresent()) throw Refusal.conflict("dispute_open", "This payment is under dispute");
    }

    public static void requireCovered(Money amount, Money balance) {
        if (amount.isZero() || amount.exceeds(balance))
            throw Refusal.conflict("exceeds_balance", "Only " + balance + " is available");
    }

    /** The asset that a caller means among those that the payment has received; by default the one asked for. */
    public static Asset assetOf(Payment payment, @Nullable String network, @Nullable String token) {
        String wantedNetwork = requireNonNullElse(network, payment.asset().network());
        String wantedToken = requireNonNullElse(token, payment.asset().token());
        return payment.allFunds().stream()
                .map(Funds::asset)
                .filter(asset -> asset.network().equalsIgnoreCase(wantedNetwork)
                        && asset.token().equalsIgnoreCase(wantedToken))
                .findFirst()
                .orElseThrow(() -> Refusal.conflict(
                        "exceeds_balance", "This payment has received no " + wantedToken + " on " + wantedNetwork));
    }
}
