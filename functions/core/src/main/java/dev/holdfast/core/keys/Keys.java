package dev.holdfast.core.keys;

import dev.holdfast.core.journal.IdempotencyKeys;

/** The ports of this package, together. */
public record Keys(
        Directory directory,
        WatchList watchList,
        Agenda agenda,
        TransferClaims claims,
        DustBin dustBin,
        Cursors cursors,
        Findings findings,
        Marks marks,
        IdempotencyKeys idempotency) {}
