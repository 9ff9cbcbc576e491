package dev.holdfast.core.payout;

import dev.holdfast.core.Ports;
import dev.holdfast.core.journal.BrokenJournal;
import dev.holdfast.core.journal.Surroundings;
import dev.holdfast.core.keys.Agenda;
import dev.holdfast.core.keys.Task;
import dev.holdfast.core.order.Instruction;
import dev.holdfast.core.order.Orders;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Finds a chain's open instructions through the agenda, and reads each from its journal. */
final class OpenInstructions {
    private final Agenda agenda;
    private final Surroundings surroundings;
    private final Orders orders;

    OpenInstructions(Ports ports) {
        this.agenda = ports.keys().agenda();
        this.surroundings = ports.surroundings();
        this.orders = new Orders(ports);
    }

    /** Oldest first. Tasks that have served their purpose are dropped on the way. */
    List<Instruction> on(String network) {
        Instant now = surroundings.now();
        List<Instruction> open = new ArrayList<>();
        // A task is dated by its writer's clock, which may be ahead of ours.
        for (Task task : agenda.due(Task.Kind.SETTLE, network, now.plus(Duration.ofHours(1)))) {
            Optional<Instruction> instruction;
            try {
                instruction = orders.read(task.order()).findInstruction(task.subject());
            } catch (BrokenJournal broken) {
                // It stays reserved and the auditor reports the journal; other orders' payouts must go on.
                continue;
            }
            if (instruction.filter(Instruction::isOpen).isPresent()) open.add(instruction.get());
            else if (instruction.isPresent() || !task.isFresh(now)) agenda.remove(task);
        }
        return open;
    }
}
