package dev.holdfast.core.payout;

import dev.holdfast.core.Refusal;
import dev.holdfast.core.chain.Address;
import dev.holdfast.core.journal.Decision;
import dev.holdfast.core.ledger.Account;
import dev.holdfast.core.ledger.Funds;
import dev.holdfast.core.ledger.Posting;
import dev.holdfast.core.money.Asset;
import dev.holdfast.core.money.Money;
import dev.holdfast.core.order.Gates;
import dev.holdfast.core.order.Instruction;
import dev.holdfast.core.order.InstructionFact;
import dev.holdfast.core.order.Order;
import dev.holdfast.core.order.OrderFact;
import dev.holdfast.core.order.Payment;
import dev.holdfast.core.order.Plan;
import dev.holdfast.core.order.Plan.Kind;
import dev.holdfast.core.order.Plan.Source;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Decides whether money may leave, how much, and who must agree. */
final class PayoutRules {
    private PayoutRules() {}

    /** What is taken from where. */
    record Draw(Source source, Money amount, Money fee, Address recipient) {}

    static Draw release(Payment payment, PayoutRequest request, Optional<Address> destination) {
        Gates.requireFunded(payment);
        Gates.requireNoDispute(payment);
        if (!Gates.assetOf(payment, request.network(), request.token()).equals(payment.asset())) {
            throw Refusal.conflict("wrong_asset", "The escrow holds only " + payment.asset());
        }
        if (!payment.isDelivered()) throw Refusal.conflict("not_releasable", "Delivery has not been confirmed");
        Money releasable = payment.funds().in(Account.RELEASABLE);
        if (releasable.isZero() && request.amount() == null)
            throw Refusal.conflict("not_releasable", "Nothing is left to release");
        Address recipient = destination
                .filter(verified -> request.expectedRecipient() == null || verified.equals(request.expectedRecipient()))
                .orElseThrow(() -> Refusal.conflict(
                        "destination_unverified",
                        "The seller has not proved this payout address on "
                                + payment.asset().network()));
        Money amount = amount(request, releasable);
        return new Draw(
                Source.ESCROW,
                amount,
                payment.terms().fee().within(amount, payment.terms().quote().settleAmount()),
                recipient);
    }

    static Draw refund(Payment payment, PayoutRequest request) {
        Gates.requireNoDispute(payment);
        Asset asset = refundAsset(payment, request);
        Source source = request.source() == null ? refundSource(payment, asset) : request.source();
        if (source == Source.ESCROW) Gates.requireFunded(payment);
        // Never the sender by default: that is often an exchange's shared wallet.
        Address recipient = payment.refundAddress()
                .orElseThrow(
                        () -> Refusal.conflict("refund_address_missing", "The buyer has not stated a refund address"));
        return new Draw(
                source, amount(request, payment.funds(asset).in(accountOf(source, payment))), asset.zero(), recipient);
    }

    static Draw fee(Payment payment, PayoutRequest request, Address feeWallet) {
        Asset asset = Gates.assetOf(payment, request.network(), request.token());
        return new Draw(
                Source.FEES, amount(request, payment.funds(asset).in(Account.PLATFORM_FEE)), asset.zero(), feeWallet);
    }

    /** Signing can take hours. Reserving now stops anything else from spending the same money meanwhile. */
    static Decision<OrderFact> reserve(Payment payment, Plan plan) {
        return Decision.of(
                new InstructionFact.InstructionCreated(plan),
                payment.posting(
                        Posting.Type.RESERVATION,
                        accountOf(plan.source(), payment),
                        plan.kind().reservedIn(),
                        plan.amount()));
    }

    /** Counts all that the order has paid or is paying, so that splitting a payout does not dodge the threshold. */
    static boolean needsSecondAdmin(Order order, Plan plan, BigDecimal thresholdUsd) {
        if (!order.payment(plan.paymentId()).terms().canPrice(plan.asset())) return true;
        BigDecimal totalUsd = Stream.concat(
                        order.instructions()
                                .filter(earlier ->
                                        !earlier.isAbandoned() && !earlier.id().equals(plan.instructionId()))
                                .map(Instruction::plan),
                        Stream.of(plan))
                .filter(counted -> (counted.kind() == Kind.FEE) == (plan.kind() == Kind.FEE))
                .map(counted -> order.payment(counted.paymentId()).terms().usd(counted.amount()))
                .reduce(BigDecimal.ZERO, BigDecimal::add);
        return totalUsd.compareTo(thresholdUsd) >= 0;
    }

    static Account accountOf(Source source, Payment payment) {
        return switch (source) {
            case ESCROW -> payment.escrowAccount();
            case SURPLUS -> Account.SURPLUS;
            case FEES -> Account.PLATFORM_FEE;
        };
    }

    private static Money amount(PayoutRequest request, Money balance) {
        Money amount = request.amount() == null ? balance : balance.asset().exactly(request.amount(), "amount");
        Gates.requireCovered(amount, balance);
        return amount;
    }

    /** Unasked, another asset is chosen only when it is the one thing there is to refund. */
    private static Asset refundAsset(Payment payment, PayoutRequest request) {
        if (request.network() != null || request.token() != null)
            return Gates.assetOf(payment, request.network(), request.token());
        boolean escrowMeant = request.source() == Source.ESCROW || (request.source() == null && payment.isFunded());
        List<Asset> owed = payment.allFunds().stream()
                .filter(funds -> funds.in(Account.SURPLUS).isPositive())
                .map(Funds::asset)
                .toList();
        return escrowMeant || owed.size() != 1 ? payment.asset() : owed.get(0);
    }

    /**
     * The escrow, unless the buyer's money is plainly elsewhere. After a dispute it never is the escrow, since what is
     * left there was awarded to the seller.
     */
    private static Source refundSource(Payment payment, Asset asset) {
        if (!asset.equals(payment.asset()) || payment.awardedToBuyer().isPositive()) return Source.SURPLUS;
        boolean escrowIsEmpty = !payment.isFunded()
                || payment.funds().in(payment.escrowAccount()).isZero();
        return escrowIsEmpty && payment.funds().in(Account.SURPLUS).isPositive() ? Source.SURPLUS : Source.ESCROW;
    }
}
