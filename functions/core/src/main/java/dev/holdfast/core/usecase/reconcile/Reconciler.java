package dev.holdfast.core.usecase.reconcile;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.journal.BrokenJournal;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.port.chain.ChainUnavailable;
import dev.holdfast.core.port.store.Leases;
import dev.holdfast.core.port.store.Task;
import dev.holdfast.core.port.store.TaskQueue;
import dev.holdfast.core.usecase.payout.OpenInstructions;
import dev.holdfast.core.usecase.payout.ProviderPayouts;
import dev.holdfast.core.usecase.poller.DueTasks;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.BooleanSupplier;

/** Asks providers about open payments and payouts, so that a lost webhook only costs time. */
public record Reconciler(
        PayInPolling payIns,
        ProviderPayouts payouts,
        OpenInstructions openInstructions,
        DueTasks dueTasks,
        TaskQueue tasks,
        Leases leases,
        InstantSource clock) {
    static final Command COMMAND = Command.system("reconciler");
    /** After this many failures in a row the provider is left alone until the next run. */
    private static final int MAX_FAILURES = 3;

    private static final Duration REST_AFTER_FAILURE = Duration.ofMinutes(10);

    /** {@code left} counts what was due and not reached. */
    public record Report(Provider provider, Instant at, int checked, int left, List<String> problems) {}

    /** Payouts and payments are queued apart, so that trouble with one kind cannot starve the other. */
    public Report run(Provider provider, BooleanSupplier timeIsUp) {

        Instant now = clock.instant();
        List<List<Runnable>> queues = List.of(
                dueTasks.workIn(provider.id(), COMMAND),
                openInstructions.sentThrough(provider).stream()
                        .<Runnable>map(instruction -> () -> follow(instruction))
                        .toList(),
                tasks.due(Task.Kind.RECONCILE, provider.id(), now).stream()
                        .<Runnable>map(task -> () -> payIns.reconcile(task))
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
        return new Report(provider, clock.instant(), checked, left, problems);
    }

    /** A payout that cannot be asked about keeps its lease, so the next runs get to those behind it. */
    private void follow(Instruction instruction) {

        Instant now = clock.instant();
        leases.take("follow:" + instruction.id(), "", now, now.plus(REST_AFTER_FAILURE))
                .ifPresent(lease -> {
                    payouts.follow(COMMAND, instruction);
                    leases.release(lease);
                });
    }
}
