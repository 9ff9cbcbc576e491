package dev.holdfast.core.domain.payout;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.journal.Decision;
import dev.holdfast.core.domain.journal.StaleEvidence;
import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.ledger.Funds;
import dev.holdfast.core.domain.ledger.Posting;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.InstructionFact.InstructionCreated;
import dev.holdfast.core.domain.order.InstructionFact.InstructionReadied;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.order.Plan.Kind;
import dev.holdfast.core.domain.order.Plan.Source;
import dev.holdfast.core.domain.order.Preconditions;
import dev.holdfast.core.domain.order.SecondAdmin;
import dev.holdfast.core.domain.order.SigningTerms;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;

/** Decides whether money may leave, how much, and who must agree. */
public final class PayoutRules {
    private PayoutRules() {}

    /** What is taken from where, out of the {@code available} balance. */
    public record Draw(Source source, Money available, Money amount, Money fee, Address recipient) {}

    /** Reserves the payout, and lets it be signed unless it needs a second admin. */
    public static Decision<OrderFact> create(
            Order order, Payment payment, PayoutEvidence evidence, BigDecimal thresholdUsd) {
        Decision<OrderFact> reserved = reserve(order, payment, evidence);
        if (evidence.exceedsAllowance() || needsSecondAdmin(order, evidence.plan(), thresholdUsd)) return reserved;
        SigningTerms signingTerms = evidence.signingTerms();
        if (signingTerms == null) throw new StaleEvidence();
        return reserved.and(Decision.of(new InstructionReadied(evidence.plan().instructionId(), signingTerms, null)));
    }

    /** Signing can take hours. Reserving now stops anything else from spending the same money meanwhile. */
    public static Decision<OrderFact> reserve(Order order, Payment payment, PayoutEvidence evidence) {
        Plan plan = evidence.plan();
        Draw draw = draw(payment, evidence.request(), evidence.destination());
        StaleEvidence.unless(draw.equals(evidence.draw())
                && payment.id().equals(plan.paymentId())
                && order.signingTerms().equals(evidence.othersTerms()));
        return Decision.of(
                new InstructionCreated(plan),
                payment.posting(
                        Posting.Type.RESERVATION,
                        payment.accountOf(plan.source()),
                        plan.kind().reservedIn(),
                        plan.amount()));
    }

    /** {@code destination} is the seller's verified address for a release, and the fee wallet for a fee. */
    public static Draw draw(Payment payment, PayoutRequest request, Optional<Address> destination) {
        return switch (request.kind()) {
            case RELEASE -> release(payment, request, destination);
            case REFUND -> refund(payment, request);
            case FEE -> fee(payment, request, destination.orElseThrow());
        };
    }

    /** The first payment whose earned fees in the asset can be sent. */
    public static Optional<Payment> withFees(Order order, Asset asset) {
        return order.payments().stream()
                .filter(payment -> payment.rail()
                        .custody()
                        .payable(payment.funds(asset).in(Account.PLATFORM_FEE))
                        .isPositive())
                .findFirst();
    }

    /** Counts all that the order has paid or is paying. */
    public static boolean needsSecondAdmin(Order order, Plan plan, BigDecimal thresholdUsd) {
        BigDecimal earlierUsd = order.instructions()
                .filter(earlier -> !earlier.isAbandoned() && !earlier.id().equals(plan.instructionId()))
                .filter(earlier -> (earlier.plan().kind() == Kind.FEE) == (plan.kind() == Kind.FEE))
                .map(earlier -> earlier.payment().terms().usd(earlier.plan().amount()))
                .reduce(BigDecimal.ZERO, BigDecimal::add);
        return SecondAdmin.isNeededFor(
                order.payment(plan.paymentId()).terms(), plan.amount(), earlierUsd, thresholdUsd);
    }

    private static Draw release(Payment payment, PayoutRequest request, Optional<Address> destination) {
        Preconditions.requireFunded(payment);
        Preconditions.requireNoDispute(payment);
        if (!Preconditions.assetOf(payment, request.network(), request.token()).equals(payment.asset())) {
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
                releasable,
                amount,
                payment.terms().fee().within(amount, payment.terms().quote().settleAmount()),
                recipient);
    }

    private static Draw refund(Payment payment, PayoutRequest request) {
        Preconditions.requireNoDispute(payment);
        Asset asset = refundAsset(payment, request);
        Source source = request.source() == null ? refundSource(payment, asset) : request.source();
        if (source == Source.ESCROW) Preconditions.requireFunded(payment);
        // Never the sender by default: that is often an exchange's shared wallet.
        Address recipient = payment.refundAddressOn(asset.network())
                .orElseThrow(
                        () -> Refusal.conflict("refund_address_missing", "The buyer has not stated a refund address"));
        Money available = payment.funds(asset).in(payment.accountOf(source));
        return new Draw(source, available, amount(request, available), asset.zero(), recipient);
    }

    private static Draw fee(Payment payment, PayoutRequest request, Address feeWallet) {
        Asset asset = Preconditions.assetOf(payment, request.network(), request.token());
        Money earned = payment.funds(asset).in(Account.PLATFORM_FEE);
        return new Draw(Source.FEES, earned, amount(request, earned), asset.zero(), feeWallet);
    }

    private static Money amount(PayoutRequest request, Money balance) {
        Money amount = request.amount() == null ? balance : balance.asset().exactly(request.amount(), "amount");
        Preconditions.requireCovered(amount, balance);
        return amount;
    }

    /** Unasked, another asset is chosen only when it is the one thing there is to refund. */
    private static Asset refundAsset(Payment payment, PayoutRequest request) {
        if (request.network() != null || request.token() != null)
            return Preconditions.assetOf(payment, request.network(), request.token());
        boolean escrowMeant = request.source() == Source.ESCROW
                || (request.source() == null && payment.isFunded() && !payment.wasResolved());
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
        if (!asset.equals(payment.asset()) || payment.wasResolved()) return Source.SURPLUS;
        boolean escrowIsEmpty = !payment.isFunded()
                || payment.funds().in(payment.escrowAccount()).isZero();
        return escrowIsEmpty && payment.funds().in(Account.SURPLUS).isPositive() ? Source.SURPLUS : Source.ESCROW;
    }
}
