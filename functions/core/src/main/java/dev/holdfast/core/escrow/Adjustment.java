package dev.holdfast.core.escrow;

import dev.holdfast.core.Refusal;
import dev.holdfast.core.journal.Decision;
import dev.holdfast.core.ledger.Account;
import dev.holdfast.core.ledger.Entry;
import dev.holdfast.core.ledger.Posting;
import dev.holdfast.core.money.Asset;
import dev.holdfast.core.money.Money;
import dev.holdfast.core.order.Gates;
import dev.holdfast.core.order.OrderFact;
import dev.holdfast.core.order.Payment;
import dev.holdfast.core.order.PaymentFact;
import dev.holdfast.core.order.TwoAdmins;
import java.math.BigDecimal;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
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

    Decision<OrderFact> decide(Payment payment) {
        if (from == to) throw Refusal.badInput("invalid_field", "to", "from and to are the same account");
        Asset asset = Gates.assetOf(payment, network, token);
        requireAdjustable(payment, asset, from, "from");
        requireAdjustable(payment, asset, to, "to");
        Money money = money(payment);
        Gates.requireCovered(
                money, from.isInCustody() ? payment.funds(asset).in(from) : adjustedInto(from, payment, asset));
        return Decision.of(
                new PaymentFact.Adjusted(payment.id(), reason),
                payment.posting(Posting.Type.ADJUSTMENT, from, to, money));
    }

    /** A write-off can hide a theft from the auditor, so it is held to the same threshold as a payout. */
    boolean needsSecondAdmin(Payment payment, BigDecimal thresholdUsd) {
        if (!isWriteOff(from, to)) return false;
        Stream<Money> earlier = adjustments(payment)
                .filter(posting -> isWriteOff(posting.from(), posting.to()))
                .map(Posting::amount);
        List<Money> all = Stream.concat(earlier, Stream.of(money(payment))).toList();
        return all.stream().anyMatch(amount -> !payment.terms().canPrice(amount.asset()))
                || all.stream()
                                .map(payment.terms()::usd)
                                .reduce(BigDecimal.ZERO, BigDecimal::add)
                                .compareTo(thresholdUsd)
                        >= 0;
    }

    public TwoAdmins agreement(Payment payment) {
        return new TwoAdmins(payment, "Move " + money(payment) + " from " + name(from) + " to " + name(to));
    }

    private Money money(Payment payment) {
        return Gates.assetOf(payment, network, token).exactly(amount, "amount");
    }

    private static boolean isWriteOff(Account from, Account to) {
        return from.isInCustody() && (!to.isInCustody() || to == Account.PLATFORM_FEE);
    }

    private static String name(Account account) {
        return account.name().toLowerCase(Locale.ROOT);
    }

    private static Stream<Posting> adjustments(Payment payment) {
        return payment.entries().stream()
                .map(Entry::posting)
                .filter(posting -> posting.type() == Posting.Type.ADJUSTMENT);
    }

    private static void requireAdjustable(Payment payment, Asset asset, Account account, String field) {
        String name = name(account);
        if (OFF_LIMITS.contains(account)) throw Refusal.badInput("invalid_field", field, name + " cannot be adjusted");
        if (account != Account.HELD && account != Account.RELEASABLE && account != Account.RELEASED) return;
        Gates.requireFunded(payment);
        Gates.requireNoDispute(payment);
        if (!asset.equals(payment.asset()))
            throw Refusal.conflict("wrong_asset", "The escrow holds only " + payment.asset());
        if (account != Account.RELEASED && account != payment.escrowAccount()) {
            throw Refusal.conflict("wrong_account", "This payment's escrow money is not " + name);
        }
    }

    /** Money comes back into custody only by reversing an adjustment, so an admin cannot create any. */
    private static Money adjustedInto(Account account, Payment payment, Asset asset) {
        List<Posting> adjustments = adjustments(payment).toList();
        Money in = asset.sum(
                adjustments.stream().filter(posting -> posting.to() == account).map(Posting::amount));
        return in.minus(asset.sum(adjustments.stream()
                .filter(posting -> posting.from() == account)
                .map(Posting::amount)));
    }
}
