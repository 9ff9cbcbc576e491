package dev.holdfast.providers;

import static java.util.Objects.requireNonNull;

/** A call that gave no usable result. The message holds no credential, URL or stack trace, so it may be logged. */
public final class ProviderFailure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** Why, which also tells whether the provider may have acted. */
    public enum Kind {
        /** Held back here, after too many failures in a row. */
        CIRCUIT_OPEN,
        /** No connection was made. */
        UNREACHABLE,
        /** Over the rate limit, by our count or the provider's. */
        THROTTLED,
        /** Our credentials were not accepted. */
        UNAUTHORIZED,
        /** Understood and declined. The same call would be declined again. */
        REFUSED,
        /** Sent, and then the connection broke or time ran out. */
        NO_ANSWER,
        /** Sent, and answered with a server error or with something unreadable. */
        BAD_ANSWER
    }

    private final Kind kind;

    public ProviderFailure(Kind kind, String message) {
        super(message);
        this.kind = kind;
    }

    public Kind kind() {
        return kind;
    }

    public String reason() {
        return requireNonNull(getMessage());
    }

    /** False only when the call provably had no effect. */
    public boolean outcomeUnknown() {
        return kind == Kind.NO_ANSWER || kind == Kind.BAD_ANSWER;
    }
}
