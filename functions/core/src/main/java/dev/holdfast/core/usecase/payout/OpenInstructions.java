package dev.holdfast.core.usecase.payout;

import dev.holdfast.core.domain.journal.BrokenJournal;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.port.chain.Chains;
import dev.holdfast.core.port.store.Task;
import dev.holdfast.core.port.store.TaskQueue;
import dev.holdfast.core.usecase.journal.Orders;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the open instructions of a chain or a custodian through their tasks, and reads each from its journal. */
public record OpenInstructions(Orders orders, Chains chains, TaskQueue tasks, InstantSource clock) {
    private static final Duration STUCK_AFTER = Duration.ofDays(2);

    /** Those whose outcome is unclear, or that have been open for days. */
    public List<Instruction> stuck() {
        Instant longAgo = clock.instant().minus(STUCK_AFTER);
        return Stream.concat(networks(), Provider.custodians().map(Provider::id))
                .flatMap(queue -> inQueue(queue).stream())
                .filter(instruction -> instruction.state() == Instruction.State.UNKNOWN
                        || instruction.created().at().isBefore(longAgo))
                .toList();
    }

    /** Those that the provider can be asked about. */
    public List<Instruction> sentThrough(Provider provider) {
        return (provider.isCustodian() ? Stream.of(provider.id()) : networks())
                .flatMap(queue -> inQueue(queue).stream())
                .filter(instruction -> instruction.signingTerms().isPresent()
                        && instruction.plan().method().provider() == provider)
                .toList();
    }

    /** Oldest first. Tasks that have served their purpose are dropped on the way. */
    List<Instruction> inQueue(String queue) {
        Instant now = clock.instant();
        List<Instruction> open = new ArrayList<>();
        // A task is dated by its writer's clock, which may be ahead of ours.
        for (Task task : tasks.due(Task.Kind.SETTLE, queue, now.plus(Duration.ofHours(1)))) {
            Optional<Instruction> instruction;
            try {
                instruction = orders.read(task.order()).findInstruction(task.subject());
            } catch (BrokenJournal broken) {
                // It stays reserved and the auditor reports the journal; other orders' payouts must go on.
                continue;
            }
            if (instruction.filter(Instruction::isOpen).isPresent()) open.add(instruction.get());
            else if (instruction.isPresent() || !task.isFresh(now)) tasks.remove(task);
        }
        return open;
    }

    private Stream<String> networks() {
        return chains.all().stream().map(chain -> chain.network().name());
    }
}
