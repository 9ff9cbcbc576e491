package dev.holdfast.core.reconcile;

import dev.holdfast.core.Policy;
import dev.holdfast.core.Ports;
import dev.holdfast.core.Refusal;
import dev.holdfast.core.chain.ChainUnavailable;
import dev.holdfast.core.escrow.HoldingRules;
import dev.holdfast.core.journal.BrokenJournal;
import dev.holdfast.core.journal.Command;
import dev.holdfast.core.keys.Agenda;
import dev.holdfast.core.keys.Finding;
import dev.holdfast.core.keys.Marks;
import dev.holdfast.core.keys.Task;
import dev.holdfast.core.ledger.Custody;
import dev.holdfast.core.order.Closure;
import dev.holdfast.core.order.Instruction;
import dev.holdfast.core.order.Orders;
import dev.holdfast.core.order.Payment;
import dev.holdfast.core.order.Provider;
import dev.holdfast.core.payin.Booking;
import dev.holdfast.core.payin.Crediting;
import dev.holdfast.core.payin.ProviderInvoices;
import dev.holdfast.core.payin.ProviderReports;
import dev.holdfast.core.payin.ProviderReports.Standing;
import dev.holdfast.core.payout.ProviderPayouts;
import dev.holdfast.core.provider.PayInStatus;
import dev.holdfast.core.provider.PaymentProvider;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** Asks providers about open payments and payouts, so that a lost webhook only costs time. */
public final class Reconciler {
    private static final Command COMMAND = Command.system("reconciler");
    /** After this many failures in a row the provider is left alone until the next run. */
    private static final int MAX_FAILURES = 3;

    private static final Duration LONGEST_PAUSE = Duration.ofDays(1);
    private static final Duration REST_AFTER_FAILURE = Duration.ofMinutes(10);
    /** A deposit that never gets deep, such as a reverted one, holds its payment open this long past the deadline. */
    private static final Duration LONGEST_WAIT = Duration.ofHours(6);
    /** Longer than any of our chains takes to show a transaction. */
    private static final Duration DISAGREEMENT_GRACE = Duration.ofMinutes(30);

    private final Ports ports;
    private final Duration watchPeriod;
    private final Orders orders;
    private final ProviderInvoices invoices;
    private final ProviderReports reports;
    private final ProviderPayouts payouts;
    private final Booking booking;

    public Reconciler(Ports ports, Policy policy) {
        this.ports = ports;
        this.watchPeriod = policy.payIn().watchPeriod();
        this.orders = new Orders(ports);
        this.invoices = new ProviderInvoices(ports);
        this.reports = new ProviderReports(ports, policy);
        this.payouts = new ProviderPayouts(ports);
        this.booking = new Booking(ports, policy);
    }

    /** {@code left} counts what was due and not reached. */
    public record Report(Provider provider, Instant at, int checked, int left, List<String> problems) {}

    /** Payouts and payments are queued apart, so that trouble with one kind cannot starve the other. */
    public Report run(Provider provider, BooleanSupplier timeIsUp) {
        Agenda agenda = ports.keys().agenda();
        Instant now = ports.surroundings().now();
        List<List<Runnable>> queues = List.of(
                chores(provider, now),
                payouts.open(provider).stream()
                        .<Runnable>map(instruction -> () -> follow(instruction))
                        .toList(),
                agenda.due(Task.Kind.RECONCILE, provider.id(), now).stream()
                        .<Runnable>map(task -> () -> reconcile(task))
                        .toList());
        List<String> problems = new ArrayList<>();
        int checked = 0;
        int left = 0;
        for (List<Runnable> queue : queues) {
            Deque<Runnable> work = new ArrayDeque<>(queue);
            for (int failures = 0; !work.isEmpty() && failures < MAX_FAILURES && !timeIsUp.getAsBoolean(); ) {
                try {
                    work.remove().run();
                    checked++;
                    failures = 0;
                } catch (Refusal | ChainUnavailable | BrokenJournal problem) {
                    problems.add(String.valueOf(problem.getMessage()));
                    if (problem instanceof Refusal refusal && refusal.code().equals(Refusal.PROVIDER_UNAVAILABLE))
                        failures++;
                }
            }
            left += work.size();
        }
        return new Report(provider, ports.surroundings().now(), checked, left, problems);
    }

    /** No poller runs for a network that only the provider carries, so these are done here. */
    private List<Runnable> chores(Provider provider, Instant now) {
        Agenda agenda = ports.keys().agenda();
        List<Runnable> chores = new ArrayList<>();
        for (Task task : agenda.due(Task.Kind.DELIVER, provider.id(), now)) {
            chores.add(() -> {
                orders.change(
                        task.order(),
                        COMMAND,
                        (order, at) -> HoldingRules.assumeDelivery(order.payment(task.subject()), at));
                agenda.remove(task);
            });
        }
        for (Task task : agenda.due(Task.Kind.BOOK_DUST, provider.id(), now)) {
            chores.add(() -> {
                if (booking.bookDust(COMMAND, task)) agenda.remove(task);
            });
        }
        return chores;
    }

    /** A payout that cannot be asked about keeps its lease, so the next runs get to those behind it. */
    private void follow(Instruction instruction) {
        Marks marks = ports.keys().marks();
        Instant now = ports.surroundings().now();
        marks.take("follow:" + instruction.id(), "", now, now.plus(REST_AFTER_FAILURE))
                .ifPresent(lease -> {
                    payouts.follow(COMMAND, instruction);
                    marks.release(lease);
                });
    }

    /** Asks about one payment now. True while something that the provider reports is not booked yet. */
    public boolean check(Payment payment) {
        // Polling gives no dates, so it cannot tell new money from what the old record has counted.
        if (payment.hasImportedReceipt()) return false;
        PaymentProvider provider = ports.providers().get(payment.rail().provider());
        // Judged before asking, so that the answer covers everything up to the deadline.
        boolean overdue = ports.surroundings().now().isAfter(payment.terms().expiresAt());
        PayInStatus status = invoices.statusOf(payment);
        List<PayInStatus.Report> known = Stream.concat(
                        provider.searchProviderPayments(payment).stream(), status.reports().stream())
                .distinct()
                .toList();
        List<Standing> standings = reports.onPoll(
                COMMAND, payment, new PayInStatus(status.recognised(), status.paid(), status.details(), known));

        boolean waiting = (standings.contains(Standing.WAITING) || standings.contains(Standing.FOLLOWED))
                && ports.surroundings()
                        .now()
                        .isBefore(payment.terms().expiresAt().plus(LONGEST_WAIT));
        if (overdue
                && !waiting
                && (payment.rail().providerIsEvidence() || payment.origin().isPresent())) {
            orders.change(
                    payment.orderId(),
                    COMMAND,
                    (order, now) -> Crediting.close(order.payment(payment.id()), Closure.EXPIRED));
        }
        boolean disagrees = standings.contains(Standing.UNPROVEN) || (status.paid() && standings.isEmpty());
        return review(payment, disagrees) || waiting;
    }

    private void reconcile(Task task) {
        Agenda agenda = ports.keys().agenda();
        Instant now = ports.surroundings().now();
        Optional<Payment> found = orders.find(task.payment());
        if (found.isEmpty()) {
            if (!task.isFresh(now)) agenda.remove(task);
            return;
        }
        Payment payment = found.get();
        boolean unfinished = true;
        try {
            unfinished = check(payment);
        } finally {
            // Also after a failure, which sends it to the back of the line.
            Optional<Task> next = nextLook(orders.read(task.order()).payment(payment.id()), unfinished, now)
                    .map(due -> Task.reconcile(task.payment(), payment.rail().provider(), due));
            next.ifPresent(agenda::add);
            if (!next.equals(Optional.of(task))) agenda.remove(task);
        }
    }

    /** Every run while it is open. Afterwards ever more rarely, and only where the poller would not see late money. */
    private Optional<Instant> nextLook(Payment payment, boolean unfinished, Instant now) {
        // Most imported invoices were abandoned long ago, and there can be thousands.
        if ((payment.isOpen() && payment.origin().isEmpty()) || unfinished) return Optional.of(now);
        if (payment.rail().custody() != Custody.SHKEEPER
                || now.isAfter(payment.terms().expiresAt().plus(watchPeriod))) return Optional.empty();
        Duration quietFor = Duration.between(payment.updated().at(), now);
        return Optional.of(now.plus(quietFor.compareTo(LONGEST_PAUSE) < 0 ? quietFor : LONGEST_PAUSE));
    }

    /** A bridge can deliver without the proxy's event, and then only a person can tie the money to the payment. */
    private boolean review(Payment payment, boolean disagrees) {
        String id = Finding.idOf(Finding.Kind.PROVIDER_DISAGREES, payment.id());
        Instant now = ports.surroundings().now();
        if (!disagrees) return false;
        if (now.isBefore(ports.keys().marks().firstSeen(id, now).plus(DISAGREEMENT_GRACE))) return true;
        if (!payment.isFunded()) {
            ports.keys()
                    .findings()
                    .report(new Finding(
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
