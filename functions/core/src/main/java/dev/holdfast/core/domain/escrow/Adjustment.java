package dev.holdfast.core.domain.escrow;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.journal.Decision;
import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.ledger.Posting;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.PaymentFact;
import dev.holdfast.core.domain.order.Preconditions;
import dev.holdfast.core.domain.order.SecondAdmin;
import dev.holdfast.core.domain.order.Terms;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An admin's correction. The asset is the payment's own unless {@code network} or {@code token} names another. */
public record Adjustment(
        Account from,
        Account to,
        BigDecimal amount,
        @Nullable String network,
        @Nullable String token,
        String reason) {
    /** Reserved and disputed money is moved only by the instruction or the resolution that it waits for. */
    private static final Set<Account> OFF_LIMITS =
            EnumSet.of(Account.RELEASING, Account.REFUNDING, Account.FEE_WITHDRAWING, Account.DISPUTED);

    public Decision<OrderFact> decide(Payment payment, Actor admin, BigDecimal thresholdUsd, Instant now) {
        if (from == to) throw Refusal.badInput("invalid_field", "to", "from and to are the same account");
        Asset asset = Preconditions.assetOf(payment, network, token);
        requireAdjustable(payment, asset, from, "from");
        requireAdjustable(payment, asset, to, "to");
        Money money = money(payment);
        // Money comes back into custody only by reversing an adjustment, so an admin cannot create any.
        Preconditions.requireCovered(
                money, from.isInCustody() ? payment.funds(asset).in(from) : payment.adjustedInto(from, asset));
        Decision<OrderFact> change = Decision.of(
                new PaymentFact.Adjusted(payment.id(), reason),
                payment.posting(Posting.Type.ADJUSTMENT, from, to, money));
        return needsSecondAdmin(payment, thresholdUsd)
                ? SecondAdmin.agree(payment, inWords(payment), admin, reason, now, change)
                : change;
    }

    public boolean awaitsSecondAdmin(Payment payment) {
        return SecondAdmin.isAwaited(payment, inWords(payment));
    }

    /** A write-off can hide a theft from the auditor, so it is held to the same threshold as a payout. */
    private boolean needsSecondAdmin(Payment payment, BigDecimal thresholdUsd) {
        if (!isWriteOff(from, to)) return false;
        Terms terms = payment.terms();
        List<Money> earlier = payment.adjustments()
                .filter(posting -> isWriteOff(posting.from(), posting.to()))
                .map(Posting::amount)
                .toList();
        BigDecimal earlierUsd = earlier.stream().map(terms::usd).reduce(BigDecimal.ZERO, BigDecimal::add);
        return earlier.stream().anyMatch(written -> !terms.canPrice(written.asset()))
                || SecondAdmin.isNeededFor(terms, money(payment), earlierUsd, thresholdUsd);
    }

    private String inWords(Payment payment) {
        return "Move " + money(payment) + " from " + name(from) + " to " + name(to);
    }

    private Money money(Payment payment) {
        return Preconditions.assetOf(payment, network, token).exactly(amount, "amount");
    }

    private static boolean isWriteOff(Account from, Account to) {
        return from.isInCustody() && (!to.isInCustody() || to == Account.PLATFORM_FEE);
    }

    private static String name(Account account) {
        return account.name().toLowerCase(Locale.ROOT);
    }

    private static void requireAdjustable(Payment payment, Asset asset, Account account, String field) {
        String name = name(account);
        if (OFF_LIMITS.contains(account)) throw Refusal.badInput("invalid_field", field, name + " cannot be adjusted");
        if (account != Account.HELD && account != Account.RELEASABLE && account != Account.RELEASED) return;
        Preconditions.requireFunded(payment);
        Preconditions.requireNoDispute(payment);
        if (!asset.equals(payment.asset()))
            throw Refusal.conflict("wrong_asset", "The escrow holds only " + payment.asset());
        if (account != Account.RELEASED && account != payment.escrowAccount()) {
            throw Refusal.conflict("wrong_account", "This payment's escrow money is not " + name);
        }
    }
}
