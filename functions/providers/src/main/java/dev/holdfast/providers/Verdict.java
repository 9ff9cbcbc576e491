package dev.holdfast.providers;

/** What a webhook's headers prove about its body. */
public enum Verdict {
    SIGNED_WITH_TIMESTAMP,
    SIGNED_BODY,
    BARE_KEY,
    MISSING,
    /** Correctly signed, but too long ago or too far ahead. */
    STALE,
    WRONG;

    public boolean authentic() {
        return this == SIGNED_WITH_TIMESTAMP || this == SIGNED_BODY || this == BARE_KEY;
    }
}
