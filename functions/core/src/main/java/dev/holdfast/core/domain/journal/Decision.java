package dev.holdfast.core.domain.journal;

import dev.holdfast.core.domain.ledger.Posting;
import java.util.List;
import java.util.stream.Stream;

/** What a rule concluded: the facts to record and the money that they move. */
public record Decision<F>(List<F> facts, List<Posting> postings) {
    public Decision {
        facts = List.copyOf(facts);
        postings = List.copyOf(postings);
    }

    public static <F> Decision<F> nothing() {
        return new Decision<>(List.of(), List.of());
    }

    /** Postings of nothing are left out, so that rules need not test for zero. */
    public static <F> Decision<F> of(F fact, Posting... postings) {
        return new Decision<>(
                List.of(fact),
                Stream.of(postings)
                        .filter(posting -> posting.amount().isPositive())
                        .toList());
    }

    public Decision<F> and(Decision<F> next) {
        return new Decision<>(
                Stream.concat(facts.stream(), next.facts.stream()).toList(),
                Stream.concat(postings.stream(), next.postings.stream()).toList());
    }

    public boolean changesNothing() {
        return facts.isEmpty();
    }
}
