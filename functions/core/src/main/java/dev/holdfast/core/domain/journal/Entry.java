package dev.holdfast.core.domain.journal;

import dev.holdfast.core.domain.ledger.Posting;

/** A posting as it stands in the journal. */
public record Entry(Stamp stamp, Posting posting) {}
