package dev.holdfast.core.domain.order;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The checks that an incoming transfer went through before it was booked. */
public record Safety(Map<Check, Result> checks, @Nullable String blockerReason) {
    /** A wrong token or a short amount is booked as such; only the last three checks block. */
    public enum Check {
        RECEIPT_STATUS,
        FINALITY,
        RECIPIENT,
        TOKEN,
        AMOUNT,
        /** The provider's API knows the request under our reference. */
        PROVIDER,
        DENY_LIST,
        SANCTIONS
    }

    /** {@code SKIPPED} means that the check is not configured. */
    public enum Result {
        PASSED,
        FAILED,
        SKIPPED,
        UNAVAILABLE;

        public static Result of(boolean passed) {
            return passed ? PASSED : FAILED;
        }
    }

    public Safety {
        checks = Collections.unmodifiableMap(new TreeMap<>(checks));
    }

    public boolean blocks() {
        return blockerReason != null;
    }
}
