package dev.holdfast.core.domain.journal;

/** What a journal folds into. It checks its invariants on every step, so both when writing and when reading. */
public interface State<F> {
    void apply(Decision<F> decision, Stamp stamp);
}
