package dev.holdfast.core.usecase.journal;

import dev.holdfast.core.domain.journal.Rule;
import dev.holdfast.core.domain.journal.StaleEvidence;
import java.time.Instant;
import java.util.List;

/**
 * The first half of a command: it asks nodes, providers and tables, writes the look-up rows that the commit needs, and
 * returns the rules with their evidence bound. A lost race repeats only the rules, unless one throws {@link StaleEvidence}.
 */
@FunctionalInterface
public interface Gatherer<S, F> {
    /** Each rule sees the effect of those before it. */
    List<Rule<S, F>> gather(S state, Instant now);
}
