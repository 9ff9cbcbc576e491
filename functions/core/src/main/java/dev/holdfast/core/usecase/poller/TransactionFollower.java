package dev.holdfast.core.usecase.poller;

import static java.util.Objects.requireNonNull;

import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.payin.Crediting;
import dev.holdfast.core.port.store.Task;
import dev.holdfast.core.port.store.TaskQueue;
import dev.holdfast.core.usecase.journal.Orders;
import dev.holdfast.core.usecase.payin.ReportedTransactions;
import dev.holdfast.core.usecase.payin.ReportedTransactions.Verdict;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Set;

/** Follows transactions that may pay a payment, until each is final or gone. */
public record TransactionFollower(
        Orders orders, ReportedTransactions transactions, TaskQueue tasks, InstantSource clock) {
    /** A task is dated by its writer's clock, which may be ahead of ours. */
    private static final Duration CLOCK_SKEW = Duration.ofMinutes(1);

    /** A transaction that a reorg dropped is usually mined again soon. */
    private static final Duration WAIT_FOR_REMINING = Duration.ofHours(2);

    /** Skips transactions that the scan has just seen, since those are neither final nor gone. */
    void follow(PollPass pass, Set<TxHash> stillUnfinal) {
        Instant now = clock.instant();
        for (Task task : tasks.due(Task.Kind.FOLLOW, pass.network(), now.plus(CLOCK_SKEW))) {
            if (!stillUnfinal.contains(task.txHash())) pass.attempt(() -> follow(pass, task, now));
        }
    }

    private void follow(PollPass pass, Task task, Instant now) {
        TxHash txHash = requireNonNull(task.txHash());
        Verdict verdict = transactions.checkAndBook(
                PollPass.COMMAND, orders.read(task.order()).payment(task.subject()), pass.chain(), txHash);
        if (verdict == Verdict.NOT_FINAL) return;

        orders.updateFound(task.payment(), PollPass.COMMAND, (payment, at) -> Crediting.loseSight(payment, txHash));
        // An admin's claim may be about to follow an unsigned transfer's task.
        boolean undecided = verdict == Verdict.NOT_FOUND || verdict == Verdict.UNSIGNED;
        if (!undecided || now.isAfter(task.due().plus(WAIT_FOR_REMINING))) tasks.remove(task);
    }
}
