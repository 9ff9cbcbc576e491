package dev.holdfast.core.domain.journal;

import dev.holdfast.core.domain.Refusal;

/** A caller's {@code Idempotency-Key}, scoped to that caller, with a digest of what they asked under it. */
public record Idempotency(String key, String digest) {
    public void requireSameRequestAs(String earlierDigest) {
        if (!digest.equals(earlierDigest)) {
            throw Refusal.conflict("idempotency_mismatch", "This Idempotency-Key was already used for another request");
        }
    }
}
