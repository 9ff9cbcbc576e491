package dev.holdfast.cli.operator;

import org.jspecify.annotations.Nullable;

/** A command could not do its work, for a reason that one line explains. */
public final class OperatorException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public OperatorException(String message) {
        this(message, null);
    }

    public OperatorException(String message, @Nullable Throwable cause) {
        super(message.replaceAll("\\s*\\R\\s*", " "), cause);
    }
}
