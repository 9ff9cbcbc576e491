package dev.holdfast.core.domain.journal;

import java.util.List;
import java.util.Optional;

/** The state right after a command, and the facts that it recorded. A replayed command gets the same again. */
public record Outcome<S, F>(S state, List<F> facts) {
    public <T extends F> Optional<T> fact(Class<T> type) {
        return facts.stream().filter(type::isInstance).map(type::cast).findFirst();
    }
}
