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
import java.math.BigDecimal;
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

    Decision<OrderFact> decide(Payment payment) {
        if (from == to) throw Refusal.badInput("invalid_field", "to", "from and to are the same account");
        Asset asset = Gates.assetOf(payment, network, token);
        requireAdjustable(payment, asset, from, "from");
        requireAdjustable(payment, asset, to, "to");
        Money money = asset.exactly(amount, "amount");
        Gates.requireCovered(
                money, from.isInCustody() ? payment.funds(asset).in(from) : adjustedInto(from, payment, asset));
        return Decision.of(
                new PaymentFact.Adjusted(payment.id(), reason),
                payment.posting(Posting.Type.ADJUSTMENT, from, to, money));
    }

    private static void requireAdjustable(Payment payment, Asset asset, Account account, String field) {
        String name = account.name().toLowerCase(Locale.ROOT);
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
        List<Posting> adjustments = payment.entries().stream()
                .map(Entry::posting)
                .filter(posting -> posting.type() == Posting.Type.ADJUSTMENT)
                .toList();
        Money in = asset.sum(
                adjustments.stream().filter(posting -> posting.to() == account).map(Posting::amount));
        return in.minus(asset.sum(adjustments.stream()
                .filter(posting -> posting.from() == account)
                .map(Posting::amount)));
    }
}
