package dev.holdfast.core.ledger;

import dev.holdfast.core.journal.Stamp;

/** A posting as it stands in the journal. */
public record Entry(Stamp stamp, Posting posting) {}
