package dev.holdfast.core.usecase.reconcile;

import static java.util.Objects.requireNonNull;

import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.PaymentRef;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.port.provider.Invoices;
import dev.holdfast.core.port.provider.Notice;
import dev.holdfast.core.port.provider.PayInStatus;
import dev.holdfast.core.port.store.Findings;
import dev.holdfast.core.usecase.journal.Orders;
import dev.holdfast.core.usecase.payin.ProviderReports;
import dev.holdfast.core.usecase.payin.ProviderReports.ReportStatus;
import dev.holdfast.core.usecase.payout.ProviderPayouts;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Acts on a stored webhook. It is safe to repeat, and to do in any order with the poller and the reconciler. */
public record Webhooks(
        Orders orders,
        Invoices invoices,
        ProviderReports reports,
        ProviderPayouts payouts,
        Findings findings,
        InstantSource clock) {
    /** Longer than the reconciler ever leaves between two looks at an invoice, one of which may yet book it. */
    private static final Duration UNPROVEN_GRACE = Duration.ofDays(2);

    private static final int LONGEST_DETAIL = 700;

    /** What a delivery came to. */
    public enum Verdict {
        PROCESSED,
        /** It names a deposit that is not deep enough yet. */
        WAITING,
        /** It names a transaction that the chain does not bear out, at least not yet. */
        UNPROVEN,
        /** Nothing of ours has its id, at least not yet. */
        UNMATCHED,
        IGNORED
    }

    /** {@code matchedId} is the payment or instruction that it was about. */
    public record Result(
            Verdict verdict,
            @Nullable String matchedId,
            @Nullable String detail) {}

    public Result handle(Provider provider, Notice notice, Instant receivedAt) {
        if (notice instanceof Notice.Noise noise) return new Result(Verdict.IGNORED, null, noise.reason());
        Command command = Command.system("webhook " + provider.id());
        Optional<PaymentRef> ref = invoices.find(provider, requireNonNull(notice.subject()));
        Optional<Order> order = ref.map(found -> orders.read(found.order()));
        String id = ref.map(PaymentRef::paymentId).orElse("");

        Optional<Instruction> instruction = order.flatMap(found -> found.findInstruction(id))
                .filter(found -> found.plan().method().provider() == provider);
        if (instruction.isPresent()) {
            payouts.follow(command, instruction.get());
            return new Result(Verdict.PROCESSED, id, null);
        }
        Optional<Payment> payment = order.flatMap(found -> found.findPayment(id))
                .filter(found -> found.rail().provider() == provider);
        if (payment.isEmpty() || !(notice instanceof Notice.AboutPayIn payIn))
            return new Result(Verdict.UNMATCHED, null, null);
        List<ReportStatus> statuses = reports.onWebhook(command, payment.get(), payIn.status(), receivedAt);
        if (provider.isCustodian() && clock.instant().isAfter(receivedAt.plus(UNPROVEN_GRACE)))
            review(payment.get(), payIn.status(), statuses.contains(ReportStatus.UNPROVEN));
        if (statuses.contains(ReportStatus.UNPROVEN)) return new Result(Verdict.UNPROVEN, id, null);
        return new Result(statuses.contains(ReportStatus.WAITING) ? Verdict.WAITING : Verdict.PROCESSED, id, null);
    }

    /** Nobody reads the custodian's wallet, so a deposit that could not be booked would otherwise leave no trace. */
    private void review(Payment payment, PayInStatus status, boolean unproven) {
        String hashes =
                status.reports().stream().map(report -> report.txHash().value()).collect(Collectors.joining(", "));
        String id = Finding.idOf(
                Finding.Kind.UNBOOKED_TRANSFER,
                "callback:" + payment.id() + ":" + Integer.toHexString(hashes.hashCode()));

        if (!unproven) {
            findings.clear(id);
            return;
        }
        findings.report(new Finding(
                id,
                Finding.Kind.UNBOOKED_TRANSFER,
                payment.asset().network(),
                payment.rail().provider().displayName() + " announced a deposit that could not be booked, among "
                        + hashes.substring(0, Math.min(hashes.length(), LONGEST_DETAIL)),
                null,
                payment.id(),
                clock.instant()));
    }
}
