package dev.holdfast.core.domain.payin;

import dev.holdfast.core.domain.chain.Proof;
import dev.holdfast.core.domain.chain.Tip;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.Safety;
import dev.holdfast.core.domain.order.Safety.Check;
import dev.holdfast.core.domain.order.Safety.Result;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The checks that an incoming transfer goes through, as they are recorded with it. */
public final class ArrivalChecks {
    private ArrivalChecks() {}

    /** Whoever calls with a transfer that failed, is not final or went elsewhere has a bug. */
    public static void requireProof(Payment payment, Proof proof, Tip tip) {
        Map<Check, Result> checks = onChain(payment, proof, tip);
        if (checks.containsValue(Result.FAILED))
            throw new IllegalArgumentException(proof.transfer().id() + " proves no payment: " + checks);
    }

    /**
     * For a transfer that we read ourselves.
     *
     * @param senders how its sender and its transaction's were screened
     * @param vouched whether the provider knows the request; null on a rail where it is not asked
     */
    public static Safety ofProof(Payment payment, Proof proof, Tip tip, Safety senders, @Nullable Result vouched) {
        Map<Check, Result> checks = new EnumMap<>(onChain(payment, proof, tip));
        checks.putAll(fitness(payment, proof.transfer()));
        checks.putAll(senders.checks());
        if (vouched != null) checks.put(Check.PROVIDER, vouched);
        boolean unvouched = vouched != null && vouched != Result.PASSED;
        return new Safety(checks, unvouched && !senders.blocks() ? "provider_mismatch" : senders.blockerReason());
    }

    /** For a deposit of which the provider is the only evidence. Its sender is not known, so it cannot be screened. */
    public static Safety ofReport(Payment payment, Transfer transfer) {
        return new Safety(fitness(payment, transfer), null);
    }

    private static Map<Check, Result> onChain(Payment payment, Proof proof, Tip tip) {
        return Map.of(
                Check.RECEIPT_STATUS, Result.of(proof.receipt().succeeded()),
                Check.FINALITY, Result.of(tip.isFinal(proof.receipt().block().number())),
                Check.RECIPIENT,
                        Result.of(proof.transfer().to().equals(payment.rail().receiver())));
    }

    private static Map<Check, Result> fitness(Payment payment, Transfer transfer) {
        boolean rightToken = transfer.amount().asset().equals(payment.asset());
        return Map.of(
                Check.TOKEN,
                Result.of(rightToken),
                Check.AMOUNT,
                Result.of(rightToken && transfer.amount().covers(payment.shortfall())));
    }
}
