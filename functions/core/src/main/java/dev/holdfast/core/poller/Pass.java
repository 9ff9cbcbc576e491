package dev.holdfast.core.poller;

import dev.holdfast.core.Refusal;
import dev.holdfast.core.chain.Chain;
import dev.holdfast.core.chain.ChainUnavailable;
import dev.holdfast.core.chain.Tip;
import dev.holdfast.core.journal.BrokenJournal;
import dev.holdfast.core.journal.Command;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * One look at one chain.
 *
 * @param timeIsUp checked between steps; what is left undone, the next run does
 */
record Pass(Chain chain, Tip tip, BooleanSupplier timeIsUp, List<String> problems) {
    static final Command COMMAND = Command.system("poller");

    String network() {
        return chain.network().name();
    }

    /** Runs one piece of work. If it fails, its task stays on the agenda and the others still get their turn. */
    void attempt(Runnable work) {
        if (timeIsUp.getAsBoolean()) return;
        try {
            work.run();
        } catch (ChainUnavailable | BrokenJournal | Refusal problem) {
            problems.add(String.valueOf(problem.getMessage()));
        }
    }
}
