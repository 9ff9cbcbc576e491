package dev.holdfast.core.usecase.poller;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Tip;
import dev.holdfast.core.domain.journal.BrokenJournal;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.chain.ChainUnavailable;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * One look at one chain.
 *
 * @param timeIsUp checked between steps; what is left undone, the next run does
 */
record PollPass(Chain chain, Tip tip, BooleanSupplier timeIsUp, List<String> problems) {
    static final Command COMMAND = Command.system("poller");

    String network() {
        return chain.network().name();
    }

    /** Runs one piece of work. If it fails, its task stays in the queue and the others still get their turn. */
    void attempt(Runnable work) {
        if (timeIsUp.getAsBoolean()) return;
        try {
            work.run();
        } catch (ChainUnavailable | BrokenJournal | Refusal problem) {
            problems.add(String.valueOf(problem.getMessage()));
        }
    }
}
