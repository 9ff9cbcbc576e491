package dev.holdfast.core.memory;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.FeedReading;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a chain's other contracts say. Until told otherwise, every feed is fresh at one dollar and all is well. */
public final class Contracts {
    /** By currency. */
    public final Map<String, FeedReading> prices = new HashMap<>();

    public final Set<Address> sanctioned = new HashSet<>();
    /** The accounts that have code on this chain. */
    public final Set<Address> wallets = new HashSet<>();

    public boolean oracleIsDown;
    public boolean tellerIsMissing;

    /** Null while the sequencer is down. */
    public @Nullable Instant sequencerUpSince = Instant.EPOCH;

    Contracts() {}
}
