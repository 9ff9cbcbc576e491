package dev.holdfast.core.usecase.reconcile;

import dev.holdfast.core.domain.order.Closure;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.PaymentRef;
import dev.holdfast.core.domain.payin.Crediting;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.port.provider.Invoices;
import dev.holdfast.core.port.provider.PayInStatus;
import dev.holdfast.core.port.store.Findings;
import dev.holdfast.core.port.store.SeenMarkers;
import dev.holdfast.core.port.store.Task;
import dev.holdfast.core.port.store.TaskQueue;
import dev.holdfast.core.usecase.journal.Orders;
import dev.holdfast.core.usecase.payin.ProviderReports;
import dev.holdfast.core.usecase.payin.ProviderReports.ReportStatus;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;

/** Asks a provider about one payment, acts on the answer, and decides when to ask again. */
public record PayInPolling(
        Orders orders,
        Invoices invoices,
        ProviderReports reports,
        TaskQueue tasks,
        Findings findings,
        SeenMarkers seen,
        InstantSource clock,
        Duration watchPeriod) {
    private static final Duration LONGEST_PAUSE = Duration.ofDays(1);

    /** A deposit that never gets deep, such as a reverted one, holds its payment open this long past the deadline. */
    private static final Duration LONGEST_WAIT = Duration.ofHours(6);

    /** Longer than any of our chains takes to show a transaction. */
    private static final Duration DISAGREEMENT_GRACE = Duration.ofMinutes(30);

    void reconcile(Task task) {

        Instant now = clock.instant();
        Optional<Payment> found = orders.find(task.payment());
        if (found.isEmpty()) {
            if (!task.isFresh(now)) tasks.remove(task);
            return;
        }
        Payment payment = found.get();
        boolean unfinished = true;
        try {
            unfinished = check(payment);
        } finally {
            // Also after a failure, which sends it to the back of the line.
            Optional<Task> next = nextLook(orders.reread(payment), unfinished, now)
                    .map(due -> Task.reconcile(task.payment(), payment.rail().provider(), due));
            next.ifPresent(tasks::add);
            if (!next.equals(Optional.of(task))) tasks.remove(task);
        }
    }

    /** Asks about one payment now. True while something that the provider reports is not booked yet. */
    boolean check(Payment payment) {
        Instant deadline = payment.terms().expiresAt();
        // Judged before asking, so that the answer covers everything up to the deadline.
        boolean overdue = clock.instant().isAfter(deadline);
        PayInStatus status = invoices.poll(payment);
        List<ReportStatus> statuses = reports.onPoll(Reconciler.COMMAND, payment, status);

        boolean waiting = (statuses.contains(ReportStatus.WAITING) || statuses.contains(ReportStatus.FOLLOWED))
                && clock.instant().isBefore(deadline.plus(LONGEST_WAIT));
        if (overdue && !waiting && payment.expiresOnProvidersWord())
            orders.updateFound(
                    PaymentRef.to(payment),
                    Reconciler.COMMAND,
                    (current, now) -> Crediting.close(current, Closure.EXPIRED));
        boolean disagrees = statuses.contains(ReportStatus.UNPROVEN) || (status.paid() && statuses.isEmpty());
        return review(payment, disagrees) || waiting;
    }

    /** Every run while it is open. Afterwards ever more rarely, and only where the poller would not see late money. */
    private Optional<Instant> nextLook(Payment payment, boolean unfinished, Instant now) {
        if (payment.isLiveCheckout() || unfinished) return Optional.of(now);
        if (!payment.rail().isCustodial()
                || now.isAfter(payment.terms().expiresAt().plus(watchPeriod))) return Optional.empty();
        Duration quietFor = Duration.between(payment.updated().at(), now);
        return Optional.of(now.plus(quietFor.compareTo(LONGEST_PAUSE) < 0 ? quietFor : LONGEST_PAUSE));
    }

    /** A bridge can deliver without the proxy's event, and then only a person can tie the money to the payment. */
    private boolean review(Payment payment, boolean disagrees) {
        String id = Finding.idOf(Finding.Kind.PROVIDER_DISAGREES, payment.id());
        Instant now = clock.instant();
        if (!disagrees) return false;
        if (now.isBefore(seen.firstSeen(id, now).plus(DISAGREEMENT_GRACE))) return true;
        if (!payment.isFunded()) {
            findings.report(new Finding(
                    id,
                    Finding.Kind.PROVIDER_DISAGREES,
                    payment.asset().network(),
                    payment.rail().provider().id() + " reports a payment that the chain does not show",
                    null,
                    payment.id(),
                    now));
        }
        return false;
    }
}
