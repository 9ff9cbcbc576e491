package dev.holdfast.sandbox.aws;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Optional;

/** A write as a KEYS_ONLY stream tells of it. */
public record Change(Kind kind, JsonNode keys) {
    public enum Kind {
        INSERT,
        MODIFY,
        REMOVE
    }

    /** What happened between two states of an item, either of which may be the missing node. */
    static Optional<Change> between(JsonNode before, JsonNode after, JsonNode keys) {
        if (before.equals(after)) return Optional.empty();
        if (before.isMissingNode()) return Optional.of(new Change(Kind.INSERT, keys));
        return Optional.of(new Change(after.isMissingNode() ? Kind.REMOVE : Kind.MODIFY, keys));
    }
}
