package dev.holdfast.core.domain;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An expected "no", with a code that callers can act on. Nothing has been written when it is thrown. A broken invariant
 * is an {@link IllegalStateException} instead.
 */
public final class Refusal extends RuntimeException {
    /** The code for a provider that cannot be reached or understood, as opposed to one that says no. */
    public static final String PROVIDER_UNAVAILABLE = "provider_unavailable";

    private static final long serialVersionUID = 1L;

    /** Whose turn it is to do something about a refusal. */
    public enum Kind {
        BAD_INPUT,
        UNAUTHENTICATED,
        FORBIDDEN,
        NOT_FOUND,
        CONFLICT,
        TOO_LARGE,
        PROOF_MISMATCH,
        BAD_GATEWAY,
        TRY_AGAIN
    }

    private final Kind kind;
    private final String code;
    private final @Nullable String field;

    public Refusal(Kind kind, String code, String message, @Nullable String field) {
        super(message, null, false, false);
        this.kind = kind;
        this.code = code;
        this.field = field;
    }

    public static Refusal badInput(String code, String field, String message) {
        return new Refusal(Kind.BAD_INPUT, code, message, field);
    }

    public static Refusal forbidden(String code, String message) {
        return new Refusal(Kind.FORBIDDEN, code, message, null);
    }

    /** Also the answer to a stranger, who must not learn that the thing exists. */
    public static Refusal notFound(String what) {
        return new Refusal(Kind.NOT_FOUND, "not_found", "No such " + what, null);
    }

    public static Refusal conflict(String code, String message) {
        return new Refusal(Kind.CONFLICT, code, message, null);
    }

    public static Refusal mismatch(String code, String message) {
        return new Refusal(Kind.PROOF_MISMATCH, code, message, null);
    }

    public static Refusal tryAgain(String code, String message) {
        return new Refusal(Kind.TRY_AGAIN, code, message, null);
    }

    public static Refusal badGateway(String code, String message) {
        return new Refusal(Kind.BAD_GATEWAY, code, message, null);
    }

    public Kind kind() {
        return kind;
    }

    public String code() {
        return code;
    }

    public Optional<String> field() {
        return Optional.ofNullable(field);
    }

    @Override
    public String getMessage() {
        return requireNonNull(super.getMessage());
    }
}
