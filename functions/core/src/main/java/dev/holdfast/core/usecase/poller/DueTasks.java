package dev.holdfast.core.usecase.poller;

import dev.holdfast.core.domain.escrow.HoldingRules;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.port.store.Task;
import dev.holdfast.core.port.store.TaskQueue;
import dev.holdfast.core.usecase.journal.Orders;
import dev.holdfast.core.usecase.payin.DustBooking;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;

/**
 * Timed work that asks nobody: assuming delivery and booking dust. The poller does a chain's, the reconciler a
 * provider's.
 */
public record DueTasks(Orders orders, DustBooking dust, TaskQueue tasks, InstantSource clock) {

    /** Each piece of work removes its task when it is done. */
    public List<Runnable> workIn(String queue, Command command) {
        Instant now = clock.instant();
        List<Runnable> work = new ArrayList<>();
        for (Task task : tasks.due(Task.Kind.DELIVER, queue, now)) {
            work.add(() -> {
                orders.updateFound(task.payment(), command, HoldingRules::assumeDelivery);
                tasks.remove(task);
            });
        }
        for (Task task : tasks.due(Task.Kind.BOOK_DUST, queue, now)) {
            work.add(() -> {
                if (dust.book(command, task)) tasks.remove(task);
            });
        }
        return work;
    }
}
