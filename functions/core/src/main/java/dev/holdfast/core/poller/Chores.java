package dev.holdfast.core.poller;

import static java.util.Objects.requireNonNull;

import dev.holdfast.core.Policy;
import dev.holdfast.core.Ports;
import dev.holdfast.core.chain.TxHash;
import dev.holdfast.core.escrow.HoldingRules;
import dev.holdfast.core.journal.Rule;
import dev.holdfast.core.journal.Surroundings;
import dev.holdfast.core.keys.Keys;
import dev.holdfast.core.keys.Task;
import dev.holdfast.core.order.OrderFact;
import dev.holdfast.core.order.Orders;
import dev.holdfast.core.order.Payment;
import dev.holdfast.core.payin.Booking;
import dev.holdfast.core.payin.Crediting;
import dev.holdfast.core.payin.Hints;
import java.time.Duration;
import java.time.Instant;
import java.util.Set;
import java.util.function.Predicate;

/** The agenda's small jobs: following transactions, assuming delivery and booking dust. */
final class Chores {
    /** A task is dated by its writer's clock, which may be ahead of ours. */
    private static final Duration CLOCK_SKEW = Duration.ofMinutes(1);
    /** A transaction that a reorg dropped is usually mined again soon. */
    private static final Duration WAIT_FOR_REMINING = Duration.ofHours(2);

    private final Keys keys;
    private final Surroundings surroundings;
    private final Orders orders;
    private final Hints hints;
    private final Booking booking;

    Chores(Ports ports, Policy policy) {
        this.keys = ports.keys();
        this.surroundings = ports.surroundings();
        this.orders = new Orders(ports);
        this.hints = new Hints(ports, policy);
        this.booking = new Booking(ports, policy);
    }

    /** Skips transactions that the scan has just seen, since those are neither final nor gone. */
    void follow(Pass pass, Set<TxHash> stillUnfinal) {
        Instant now = surroundings.now();
        each(pass, Task.Kind.FOLLOW, now.plus(CLOCK_SKEW), task -> {
            TxHash txHash = requireNonNull(task.txHash());
            if (stillUnfinal.contains(txHash)) return false;
            Hints.Verdict verdict =
                    hints.look(Pass.COMMAND, orders.read(task.order()).payment(task.subject()), pass.chain(), txHash);
            if (verdict == Hints.Verdict.NOT_FINAL) return false;
            change(task, (payment, at) -> Crediting.loseSight(payment, txHash));
            // An admin's claim may be about to follow an unsigned transfer's task.
            boolean undecided = verdict == Hints.Verdict.NOT_FOUND || verdict == Hints.Verdict.UNSIGNED;
            return !undecided || now.isAfter(task.due().plus(WAIT_FOR_REMINING));
        });
    }

    void assumeDeliveries(Pass pass) {
        each(pass, Task.Kind.DELIVER, surroundings.now(), task -> {
            change(task, HoldingRules::assumeDelivery);
            return true;
        });
    }

    void bookDust(Pass pass) {
        each(pass, Task.Kind.BOOK_DUST, surroundings.now(), task -> booking.bookDust(Pass.COMMAND, task));
    }

    /** Runs {@code work} on each due task, and removes the task if it says that it is done. */
    private void each(Pass pass, Task.Kind kind, Instant until, Predicate<Task> work) {
        for (Task task : keys.agenda().due(kind, pass.network(), until)) {
            pass.attempt(() -> {
                if (work.test(task)) keys.agenda().remove(task);
            });
        }
    }

    private void change(Task task, Rule<Payment, OrderFact> rule) {
        orders.change(task.order(), Pass.COMMAND, (order, now) -> rule.decide(order.payment(task.subject()), now));
    }
}
