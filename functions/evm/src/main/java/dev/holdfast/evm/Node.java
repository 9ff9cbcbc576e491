package dev.holdfast.evm;

import java.net.URI;
import java.time.Duration;
import java.time.Instant;

/** One RPC URL, and what has been learnt about whatever stands behind it. Threads may race here; a loser only relearns. */
final class Node {
    /** A refusal may have been a passing one, so what it taught is forgotten after this long. */
    private static final Duration MEMORY = Duration.ofMinutes(10);

    private record UnfilteredCap(long blocks, Instant until) {}

    final URI url;
    final AdaptiveLimit blockRange;
    final AdaptiveLimit recipientsPerFilter;
    volatile boolean verified;
    volatile boolean hasServedFinalized;
    volatile Instant restsUntil = Instant.MIN;

    private volatile Instant refusesBatchesUntil = Instant.MIN;
    private volatile UnfilteredCap unfilteredCap = new UnfilteredCap(0, Instant.MIN);

    Node(URI url, ChainDefinition definition) {
        this.url = url;
        this.blockRange = new AdaptiveLimit(definition.maxBlockRange());
        this.recipientsPerFilter = new AdaptiveLimit(definition.maxRecipientsPerFilter());
    }

    boolean takesBatches(Instant now) {
        return now.isAfter(refusesBatchesUntil);
    }

    void refusedBatch(Instant now) {
        refusesBatchesUntil = now.plus(MEMORY);
    }

    boolean takesUnfiltered(long blocks, Instant now) {
        UnfilteredCap cap = unfilteredCap;
        return blocks <= cap.blocks() || now.isAfter(cap.until());
    }

    void refusedUnfiltered(long blocks, Instant now) {
        unfilteredCap = new UnfilteredCap(blocks / 2, now.plus(MEMORY));
    }
}
