package dev.holdfast.core.port.store;

/** The ports of this package, together. */
public record Keys(
        Directory directory,
        WatchList watchList,
        TaskQueue tasks,
        TransferClaims claims,
        DustStore dustStore,
        Cursors cursors,
        Findings findings,
        SeenMarkers seen,
        Leases leases,
        IdempotencyKeys idempotency,
        TransferIds transferIds,
        Registry registry,
        Allowances allowances,
        Audits audits) {}
