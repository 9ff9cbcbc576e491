package dev.holdfast.core.domain.payout;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.chain.Token;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.journal.Decision;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.PaymentFact;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.order.SecondAdmin;
import dev.holdfast.core.domain.registry.Register;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Decides whether a payout may be signed or sent now. What was true when it was planned may no longer be. */
public final class GateRules {
    public static final String NOT_BACKED = "not_backed";
    public static final String CUSTODIAN_UNAVAILABLE = "custodian_unavailable";

    private GateRules() {}

    /**
     * What is known of a payout's recipient now.
     *
     * @param rightful the address that the seller, the buyer or the settings name for this network; empty if none is usable
     * @param attesters the admins who chose the planned recipient
     */
    public record Recipient(Optional<Address> rightful, boolean isChanging, Set<String> attesters, boolean isFrozen) {}

    /**
     * What a payout would be paid from.
     *
     * @param balance of the wallet or the custodian; empty if that cannot send at present
     * @param sweepable what the payout brings into the wallet first
     * @param isSpent its id or nonce is used, so the balance may already be without it
     */
    public record Cover(Optional<Money> balance, Money sweepable, boolean isSpent) {}

    /** What a payment lacks, and the wallet that would have to pay it. */
    public record Loss(Backing backing, Address wallet) {
        public boolean isMadeGoodFor(Payment payment) {
            return backing.madeGood(payment, wallet).covers(backing.missing(payment));
        }
    }

    /** {@code network} is the one that now goes by the asset's network's name. */
    public static void requireSameAsset(Payment payment, Asset asset, Network network) {
        if (!isSameAsset(payment, asset, network))
            throw Refusal.conflict(
                    "asset_changed", "ChainDefinitions no longer has the " + asset + " that this payment was made in");
    }

    public static boolean isSameAsset(Payment payment, Asset asset, Network network) {
        return !payment.disagreesWith(network)
                && network.findToken(asset.token()).map(Token::asset).equals(Optional.of(asset));
    }

    public static void requireWalletInUse(PlannedPayout payout, Register register) {
        if (register.isLost(payout.wallet().address()))
            throw Refusal.conflict(
                    "custody_moved", "Custody has moved from this instruction's wallet; cancel it and retry");
    }

    public static void requireRightRecipient(PlannedPayout payout, Recipient recipient) {
        Plan plan = payout.plan();
        boolean isRightful = recipient.rightful().equals(Optional.of(plan.recipient()));
        if (plan.kind() == Plan.Kind.REFUND && !isRightful)
            throw Refusal.conflict(
                    "refund_address_missing",
                    "The buyer has stated no refund address that can be paid on "
                            + plan.asset().network());
        if (recipient.isChanging())
            throw Refusal.conflict(
                    "destination_changing",
                    "The seller's payout address is being replaced; wait until that takes effect");
        if (!isRightful)
            throw Refusal.conflict(
                    "destination_changing",
                    "The recipient's address has changed; cancel instruction " + payout.id() + " and retry it");
        // The buyer could otherwise have the seller's money sent back to themselves.
        if (plan.kind() == Plan.Kind.RELEASE
                && !payout.payment()
                        .terms()
                        .buyerId()
                        .equals(payout.payment().terms().offer().sellerId())
                && recipient.attesters().contains(payout.payment().terms().buyerId()))
            throw Refusal.forbidden(
                    "conflict_of_interest",
                    "This order's buyer attested the seller's address; the seller must sign for it, or get another");
        if (recipient.isFrozen())
            throw Refusal.conflict(
                    "recipient_frozen", "The issuer of " + plan.asset() + " has frozen " + plan.recipient());
    }

    /** The wallet is shared, so whatever a payment lacks would be paid by other orders. */
    public static void requireOwnMoney(PlannedPayout payout, Backing backing) {
        Payment payment = payout.payment();
        Money madeGood = backing.madeGood(payment, payout.wallet().address());
        Money neverArrived = backing.neverArrived(payment).above(madeGood);
        if (neverArrived.isPositive())
            throw notBacked("The books count " + neverArrived + " that did not arrive from outside the escrow");
        Money stuck = backing.missing(payment).above(madeGood);
        if (payout.remainder().covers(stuck)) return;
        throw notBacked(
                payout.plan().payer() == null
                        ? stuck + " cannot be swept from the deposit address"
                        : "Custody has moved. Either this money came afterwards, or no audit has yet found it in the new wallet, where an unclaimed transfer counts only once it is dismissed");
    }

    /** For payouts of one asset that leave one wallet, or one custodian, together. */
    public static void requireCovered(Map<PlannedPayout, Cover> covers) {
        Map<String, Money> sweepable = new HashMap<>();
        List<Money> costs = new ArrayList<>();
        covers.forEach((payout, cover) -> {
            if (cover.isSpent()) return;
            sweepable.put(payout.payment().id(), cover.sweepable());
            costs.add(payout.plan().cost());
        });
        if (costs.isEmpty()) return;
        Asset asset = costs.get(0).asset();
        Money cost = asset.sum(costs.stream());
        Optional<Money> balance =
                covers.values().iterator().next().balance().map(asset.sum(sweepable.values().stream())::plus);
        if (balance.filter(all -> all.covers(cost)).isPresent()) return;
        String why = balance.map(all -> " has only " + all.plain() + " of " + cost)
                .orElse(" cannot send " + asset + " at present");
        Plan.Method method = covers.keySet().iterator().next().plan().method();
        throw method.isCustodial()
                ? Refusal.tryAgain(CUSTODIAN_UNAVAILABLE, method.provider().displayName() + why)
                : notBacked("The escrow wallet" + why);
    }

    /** Two admins say that the operator has replaced what the payment lacks now. A later loss needs their word again. */
    public static Decision<OrderFact> overrule(Payment payment, Loss loss, Actor admin, String reason, Instant now) {
        Money missing = loss.backing().missing(payment);
        if (missing.isZero())
            throw Refusal.conflict(
                    "wrong_state", "The chain shows all of this payment's own money, so there is nothing to overrule");
        if (loss.isMadeGoodFor(payment)) return Decision.nothing();
        return SecondAdmin.agree(
                payment,
                "Pay from " + loss.wallet() + " although " + missing + " is not backed",
                admin,
                reason,
                now,
                Decision.of(new PaymentFact.LossMadeGood(payment.id(), missing, loss.wallet(), reason)));
    }

    private static Refusal notBacked(String why) {
        return Refusal.conflict(NOT_BACKED, why);
    }
}
