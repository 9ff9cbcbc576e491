package dev.holdfast.core.port.store;

import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.PaymentRef;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.domain.order.Rail;
import dev.holdfast.core.domain.order.Terms;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A reminder for the poller or the reconciler to look at a payment or an instruction. The journal decides whether
 * there is anything to do, so a stale or repeated task is harmless.
 *
 * @param network its queue: a chain's name, or a provider's id for the reconciler
 * @param subject the id of the payment or instruction
 */
public record Task(
        Kind kind,
        String network,
        Instant due,
        OrderId order,
        String subject,
        @Nullable TxHash txHash) {
    /** Far longer than a function can run between writing a task and making its commit. */
    private static final Duration COMMIT_GRACE = Duration.ofMinutes(20);

    /** What to look at. */
    public enum Kind {
        /** An open payment, at its deadline. */
        EXPIRE,
        /** A transaction that may pay a payment, until it is final or gone. */
        FOLLOW,
        /** An open instruction. */
        SETTLE,
        /** A shipped order, when delivery is to be assumed. */
        DELIVER,
        /** A payment with dust that is not booked yet. */
        BOOK_DUST,
        /** A payment that its provider is to be asked about. */
        RECONCILE
    }

    public static Task expiry(OrderId order, Terms terms) {
        return new Task(Kind.EXPIRE, terms.asset().network(), terms.expiresAt(), order, terms.paymentId(), null);
    }

    /** No poller runs for a network that only the provider carries, so the reconciler sees to those. */
    public static Task deliver(Payment payment, Instant due) {
        Rail rail = payment.rail();
        String queue = rail.providerIsEvidence()
                ? rail.provider().id()
                : payment.asset().network();
        return new Task(Kind.DELIVER, queue, due, payment.orderId(), payment.id(), null);
    }

    public static Task follow(Payment payment, String network, TxHash txHash, Instant now) {
        return new Task(Kind.FOLLOW, network, now, payment.orderId(), payment.id(), txHash);
    }

    public static Task reconcile(PaymentRef payment, Provider provider, Instant due) {
        return new Task(Kind.RECONCILE, provider.id(), due, payment.order(), payment.paymentId(), null);
    }

    /** No poller reads a custodian's wallet, so the reconciler follows its payouts. */
    public static Task settle(OrderId order, Plan plan, Instant now) {
        String queue = plan.method().isCustodial()
                ? plan.method().provider().id()
                : plan.asset().network();
        return new Task(Kind.SETTLE, queue, now, order, plan.instructionId(), null);
    }

    public PaymentRef payment() {
        return new PaymentRef(order, subject);
    }

    /** Whether a commit that is missing now may yet be made by whoever wrote this task. */
    public boolean isFresh(Instant now) {
        return now.isBefore(due.plus(COMMIT_GRACE));
    }
}
