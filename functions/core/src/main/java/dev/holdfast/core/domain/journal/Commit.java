package dev.holdfast.core.domain.journal;

import java.time.Instant;

/**
 * One immutable journal item. Versions count from 1.
 *
 * @param attempt random per execution, by which a writer recognises its own write after losing the answer
 */
public record Commit<F>(
        String journal,
        long version,
        Instant at,
        Command command,
        String attempt,
        Decision<F> decision,
        String previousHash) {
    public Stamp stamp() {
        return new Stamp(version, at, command.actor());
    }
}
