package dev.holdfast.core.domain.order;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Who has changed a payment's details, so that each party has an allowance and metadata of its own. */
public final class Edits {
    private final Map<Party, Integer> ofAddresses = new EnumMap<>(Party.class);
    private final Map<Party, Integer> ofMetadata = new EnumMap<>(Party.class);
    private final Map<String, Party> authors = new HashMap<>();

    Edits() {}

    /** How often the party has changed addresses and claims. */
    public int ofAddresses(Party party) {
        return ofAddresses.getOrDefault(party, 0);
    }

    public int ofMetadata(Party party) {
        return ofMetadata.getOrDefault(party, 0);
    }

    Optional<Party> authorOf(String key) {
        return Optional.ofNullable(authors.get(key));
    }

    void countAddress(Party party) {
        ofAddresses.merge(party, 1, Integer::sum);
    }

    void countMetadata(Party party, Set<String> keys) {
        ofMetadata.merge(party, 1, Integer::sum);
        keys.forEach(key -> authors.put(key, party));
    }
}
